package weft.workspace.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import weft.files.Platform;
import weft.model.ProjectPath;
import weft.protocol.Limits;
import weft.protocol.Problem;

/** Symbolic links, whose content is their target. */
public final class Links {
  private Links() {}

  static byte[] read(Path link) throws IOException {
    return Platform.slashed(Files.readSymbolicLink(link)).getBytes(UTF_8);
  }

  /** Refuses a target that would not come back as it is. */
  public static void requireText(ProjectPath path, byte[] target) {
    String text = new String(target, UTF_8);
    if (text.isEmpty() || text.indexOf(0) >= 0 || text.indexOf('\uFFFD') >= 0) {
      throw Problem.Kind.INVALID.because(
          "the target of the link " + path + " is not UTF-8 text",
          "point it elsewhere, or remove it");
    }
  }

  static void create(Path link, ProjectPath path, InputStream content) throws IOException {
    byte[] bytes = content.readNBytes(Limits.LINK_BYTES + 1);
    requireText(path, bytes);
    String target = new String(bytes, UTF_8);
    if (Path.of(target).toString().equals(target)) {
      Files.createSymbolicLink(link, Path.of(target));
      return;
    }
    // A Path drops doubled and final slashes, and the link must have its exact bytes.
    Process ln =
        new ProcessBuilder("ln", "-s", "--", target, link.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(ln.getInputStream().readAllBytes(), UTF_8);
    if (ln.onExit().join().exitValue() != 0) {
      throw new IOException("the link " + path + " cannot be made: " + said.strip());
    }
  }
}
