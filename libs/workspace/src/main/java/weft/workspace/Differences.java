package weft.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;
import org.eclipse.jgit.util.QuotedString;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.protocol.ProjectPath;
import weft.workspace.client.RemoteProject;

/** A workspace's changes as a unified diff of bytes, which {@code patch -p1} applies. */
public final class Differences {
  private static final long LARGEST_COMPARED = 64L << 20;

  private Differences() {}

  public static void write(
      Workspace workspace, RemoteProject project, Scope scope, OutputStream out)
      throws IOException {
    for (Tracked file : workspace.tracked(scope)) {
      if (workspace.files.condition(file) == WorkingFiles.Condition.DIFFERENT) {
        write(workspace, project, file.path(), file, out);
      }
    }
    for (ProjectPath path : workspace.added(scope)) {
      if (workspace.files.isRegular(path)) {
        write(workspace, project, path, null, out);
      }
    }
  }

  private static void write(
      Workspace workspace,
      RemoteProject project,
      ProjectPath path,
      @Nullable Tracked known,
      OutputStream out)
      throws IOException {
    Path file = workspace.files.fileOf(path);
    if (known != null && known.base().executable() != workspace.files.isExecutable(path)) {
      print(
          out,
          "File "
              + name("b/", path)
              + (known.base().executable() ? " is no longer executable" : " is now executable"));
    }
    if (Math.max(Files.size(file), known == null ? 0 : known.base().size()) > LARGEST_COMPARED) {
      print(
          out,
          "File " + name("b/", path) + " has changed, and is too large to compare (over 64 MiB)");
      return;
    }
    ByteArrayOutputStream base = new ByteArrayOutputStream();
    if (known != null) {
      project.contents(
          List.of(known.revision()),
          entry -> {
            if (!Sha256.copy(entry.content(), base).equals(known.base().sha256())) {
              throw new IOException(
                  "the server's "
                      + known.base().sid()
                      + " of "
                      + path
                      + " is not the one that this workspace has");
            }
          });
    }
    unified(
        known == null ? "/dev/null" : name("a/", path),
        known == null ? "(new)" : known.base().sid(),
        base.toByteArray(),
        name("b/", path),
        Files.readAllBytes(file),
        out);
  }

  static void unified(
      String oldName,
      String oldLabel,
      byte[] before,
      String newName,
      byte[] after,
      OutputStream out)
      throws IOException {
    if (Arrays.equals(before, after)) {
      return;
    }
    if (hasNul(before) || hasNul(after)) {
      print(out, "Binary files " + oldName + " and " + newName + " differ");
      return;
    }
    print(out, "--- " + oldName + "\t" + oldLabel + "\n+++ " + newName + "\t(workspace)");
    RawText a = new RawText(before);
    RawText b = new RawText(after);
    try (DiffFormatter formatter = new DiffFormatter(out)) {
      formatter.format(new HistogramDiff().diff(RawTextComparator.DEFAULT, a, b), a, b);
    }
  }

  private static boolean hasNul(byte[] bytes) {
    return IntStream.range(0, bytes.length).anyMatch(at -> bytes[at] == 0);
  }

  private static String name(String side, ProjectPath path) {
    return QuotedString.GIT_PATH_MINIMAL.quote(side + path);
  }

  private static void print(OutputStream out, String line) throws IOException {
    out.write((line + "\n").getBytes(UTF_8));
  }
}
