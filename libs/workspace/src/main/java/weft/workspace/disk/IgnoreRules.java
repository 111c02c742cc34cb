package weft.workspace.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Locale;
import org.eclipse.jgit.ignore.IgnoreNode;
import org.jspecify.annotations.Nullable;
import weft.files.Platform;
import weft.files.SavedText;
import weft.model.ProjectPath;
import weft.protocol.Problem;

/** The patterns of one folder's .weftignore, with those of the folders above it. */
public record IgnoreRules(
    String folder, @Nullable IgnoreNode patterns, @Nullable IgnoreRules above) {
  public static final String FILE = ".weftignore";

  /** Without patterns, since the first class from JGit has the JVM check that jar's signature. */
  public static final IgnoreRules NONE = new IgnoreRules("", null, null);

  private static final int LARGEST = 1 << 20;

  /** With the patterns of a folder below, which is empty for the root. */
  public IgnoreRules enter(Path root, String below) throws IOException {
    Path file = root.resolve(below).resolve(FILE);
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return this;
    }
    if (Files.size(file) > LARGEST) {
      throw Problem.Kind.TOO_LARGE.because(file + " is over 1 MiB", "use wider patterns");
    }
    IgnoreNode node = new IgnoreNode();
    node.parse(new ByteArrayInputStream(comparable(read(file)).getBytes(UTF_8)));
    return new IgnoreRules(below.isEmpty() ? "" : below + "/", node, this);
  }

  /** The nearest folder with a matching pattern decides. */
  public boolean ignores(String path, boolean isFolder) {
    Boolean ignored =
        patterns == null
            ? null
            : patterns.checkIgnored(comparable(path.substring(folder.length())), isFolder);
    return ignored == null ? above != null && above.ignores(path, isFolder) : ignored;
  }

  private static String comparable(String text) {
    return Platform.WINDOWS
        ? ProjectPath.composed(text).toLowerCase(Locale.ROOT)
        : ProjectPath.composed(text);
  }

  private static String read(Path file) throws IOException {
    String text = SavedText.decode(Files.readAllBytes(file));
    if (text.indexOf(0) >= 0) {
      throw Problem.Kind.INVALID.because(
          file + " holds NUL bytes, so it is no text", "save it as UTF-8");
    }
    // A backslash is Windows' separator, unless what follows would otherwise have a meaning.
    return text.replaceAll("(?m)(?<!\\\\)[ \\t]+$", "")
        .replaceAll("(?m)^\\.\\\\", "/")
        .replaceAll("(?m)(?<!\\\\)\\\\(?![\\\\ \\t#!?\\[\\]])(?<!^\\\\(?=\\*))", "/");
  }
}
