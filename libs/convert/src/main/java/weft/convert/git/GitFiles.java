package weft.convert.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.convert.Content;
import weft.convert.Remarks;
import weft.files.Sha256;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.protocol.Limits;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** What git's tree entries are to Weft. A pointer of Git LFS stands for its content. */
final class GitFiles {
  private static final String LFS = "lfs ";
  private static final int LONGEST_POINTER = 1024;
  private static final Pattern POINTER =
      Pattern.compile(
          "version https://(?:git-lfs|hawser)\\.github\\.com/spec/v1\r?\n(ext-[^\n]*\n)*oid sha256:([0-9a-f]{64})\r?\nsize ([0-9]{1,18})\\s*");

  private final GitObjects objects;
  private final Path lfsObjects;
  private final Remarks remarks;
  private final ScratchMap<Blob> blobs;
  private final ScratchMap<String> missing;

  /** {@code lfs} is what {@code own} points to, if it is a pointer. */
  private record Blob(Content own, @Nullable Content lfs, boolean canBeLink) {}

  /** {@code own} is the blob itself. It differs from {@code content} if it is a pointer. */
  record File(ProjectPath path, Mode mode, Content content, Content own) {}

  GitFiles(Git git, GitObjects objects, Remarks remarks, Scratch scratch) throws IOException {
    this.objects = objects;
    this.remarks = remarks;
    lfsObjects =
        git.repository()
            .resolve(git.lines("rev-parse", "--git-common-dir").getFirst())
            .resolve(git.ask("config", "lfs.storage").orElse("lfs"))
            .resolve("objects");
    blobs = scratch.map(Blob.class);
    missing = scratch.map(String.class);
  }

  /** Null, with a remark, if Weft cannot hold it. {@code bits} is git's mode, in octal. */
  @Nullable File of(String name, String bits, String id) throws IOException {
    if (bits.equals("160000")) {
      remarks.leaveOut(name, "it is a submodule; import its repository as a project of its own");
      return null;
    }
    ProjectPath path = remarks.pathOf(name);
    if (path == null) {
      return null;
    }
    Blob blob = blob(id);
    if (bits.equals("120000")) {
      if (!blob.canBeLink) {
        remarks.leaveOutLink(name);
      }
      return blob.canBeLink ? new File(path, Mode.SYMLINK, blob.own, blob.own) : null;
    }
    Content content = requireNonNullElse(blob.lfs, blob.own);
    Limits.requireSize(name, content.size());
    if (blob.lfs != null && !isAtHand(blob.lfs)) {
      String cause = "its LFS object " + content.sha256() + " is missing";
      remarks.leaveOut(name, cause + ", so that revision holds only the pointer");
      missing.put(Keys.of(name, cause), name + ": " + cause);
      content = blob.own;
    }
    return new File(
        path,
        (Integer.parseInt(bits, 8) & 0100) == 0 ? Mode.FILE : Mode.EXECUTABLE,
        content,
        blob.own);
  }

  /** A line for each LFS object that was asked for, and is not there. */
  Stream<String> missingLfsObjects() {
    return missing.stream();
  }

  void copy(Content content, OutputStream out) throws IOException {
    if (content.locator().equals(LFS)) {
      Files.copy(fileOf(content), out);
    } else {
      objects.read(content.locator(), (in, _) -> in.transferTo(out));
    }
  }

  private boolean isAtHand(Content lfs) throws IOException {
    return Files.isRegularFile(fileOf(lfs)) && Files.size(fileOf(lfs)) == lfs.size();
  }

  private Path fileOf(Content lfs) {
    return lfsObjects
        .resolve(lfs.sha256().substring(0, 2))
        .resolve(lfs.sha256().substring(2, 4))
        .resolve(lfs.sha256());
  }

  private Blob blob(String id) throws IOException {
    Blob blob = blobs.get(id);
    if (blob == null) {
      blob =
          objects.read(
              id,
              (in, size) -> {
                if (size > Limits.LINK_BYTES) {
                  return new Blob(
                      new Content(Sha256.copy(in, OutputStream.nullOutputStream()), size, id),
                      null,
                      false);
                }
                byte[] bytes = in.readNBytes((int) size);
                Matcher pointer =
                    POINTER.matcher(size > LONGEST_POINTER ? "" : new String(bytes, ISO_8859_1));
                if (pointer.matches() && pointer.group(1) != null) {
                  remarks.leaveOut(
                      "LFS object " + pointer.group(2),
                      "only an extension of Git LFS can decode it, so its revision holds the pointer");
                }
                return new Blob(
                    new Content(Sha256.of(bytes), size, id),
                    pointer.matches() && pointer.group(1) == null
                        ? new Content(pointer.group(2), Long.parseLong(pointer.group(3)), LFS)
                        : null,
                    Remarks.isLinkTarget(bytes));
              });
      blobs.put(id, blob);
    }
    return blob;
  }
}
