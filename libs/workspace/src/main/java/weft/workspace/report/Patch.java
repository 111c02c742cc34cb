package weft.workspace.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.sccs.diff.Text;
import weft.sccs.diff.TextDiff;

/**
 * Writes differences in git's form of a unified diff, which {@code patch -p1} applies with its
 * renames and modes.
 */
final class Patch {
  private static final int CONTEXT = 3;

  private Patch() {}

  /** A file's bytes, read only if they are compared. */
  interface Bytes {
    byte[] read() throws IOException;
  }

  /** One version of a file. {@code bytes} is null if it is not compared by lines. */
  record Side(ProjectPath path, String label, Mode mode, String sha256, @Nullable Bytes bytes) {}

  /** A null side does not exist. */
  static void write(@Nullable Side before, @Nullable Side after, OutputStream out)
      throws IOException {
    Side old = before == null ? requireNonNull(after) : before;
    Side now = after == null ? old : after;
    boolean sameBytes = before != null && after != null && old.sha256().equals(now.sha256());
    if (sameBytes && old.mode() == now.mode() && old.path().equals(now.path())) {
      return;
    }
    print(out, "diff --git " + quoted("a/" + old.path()) + " " + quoted("b/" + now.path()));
    if (before == null || after == null) {
      print(out, (before == null ? "new" : "deleted") + " file mode " + octal(old.mode()));
    } else if (old.mode() != now.mode() || now.mode() == Mode.SYMLINK) {
      print(out, "old mode " + octal(old.mode()) + "\nnew mode " + octal(now.mode()));
    }
    if (!old.path().equals(now.path())) {
      print(
          out,
          "rename from "
              + quoted(old.path().value())
              + "\nrename to "
              + quoted(now.path().value()));
    }
    if (!sameBytes) {
      writeLines(before, after, out);
    }
  }

  private static void writeLines(@Nullable Side before, @Nullable Side after, OutputStream out)
      throws IOException {
    String oldName = before == null ? "/dev/null" : quoted("a/" + before.path());
    String newName = after == null ? "/dev/null" : quoted("b/" + after.path());
    Optional<Text> old = text(before);
    Optional<Text> now = old.isEmpty() ? old : text(after);
    if (old.isEmpty() || now.isEmpty()) {
      print(out, "Binary files " + oldName + " and " + newName + " differ");
    } else if (old.get().lines() + now.get().lines() > 0) {
      print(
          out,
          "--- "
              + oldName
              + "\t"
              + (before == null ? "(new)" : before.label())
              + "\n+++ "
              + newName
              + "\t"
              + (after == null ? "(removed)" : after.label()));
      TextDiff.between(old.get(), now.get()).writeUnified(CONTEXT, out);
    }
  }

  private static Optional<Text> text(@Nullable Side side) throws IOException {
    if (side == null) {
      return Optional.of(new Text(new byte[0]));
    }
    return side.bytes() == null
        ? Optional.empty()
        : Optional.of(side.bytes().read()).filter(Text::isText).map(Text::new);
  }

  private static String octal(Mode mode) {
    return switch (mode) {
      case FILE -> "100644";
      case EXECUTABLE -> "100755";
      case SYMLINK -> "120000";
    };
  }

  /** As a C string, if it holds anything that would end a name. */
  private static String quoted(String name) {
    String escaped =
        name.chars()
            .mapToObj(
                c ->
                    c == '"' || c == '\\'
                        ? "\\" + (char) c
                        : c < ' ' || c == 0x7f ? "\\%03o".formatted(c) : String.valueOf((char) c))
            .collect(Collectors.joining());
    return escaped.equals(name) && !name.contains(" ") ? name : '"' + escaped + '"';
  }

  private static void print(OutputStream out, String line) throws IOException {
    out.write((line + "\n").getBytes(UTF_8));
  }
}
