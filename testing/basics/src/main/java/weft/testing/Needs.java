package weft.testing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Finds programs and outside data, or skips the calling test. */
public final class Needs {
  private Needs() {}

  /** The root of the checkout. */
  public static Path root() {
    return Path.of(requireNonNull(System.getProperty("weft.root"), "run tests through Maven"));
  }

  /** A program on PATH, or at an absolute path. */
  public static Path program(String name, String debianPackage) {
    return onPath(name).orElseGet(() -> skip("the Debian package " + debianPackage));
  }

  /**
   * A program on PATH, or in the cache where {@code script/test} puts it. {@code source} says where
   * it comes from.
   */
  public static Path tool(String name, String source) {
    Path tools = tools();
    return onPath(name)
        .or(
            () ->
                Stream.of("conda/bin/", "usr/bin/")
                    .map(folder -> tools.resolve(folder + name))
                    .filter(Files::isExecutable)
                    .findFirst())
        .orElseGet(() -> skip(source));
  }

  /** A file or folder in the cache where {@code script/test} puts it. */
  public static Path cached(String name, String source) {
    return Files.exists(tools().resolve(name)) ? tools().resolve(name) : skip(source);
  }

  private static Path tools() {
    return Path.of(
        System.getenv().getOrDefault("XDG_CACHE_HOME", System.getenv("HOME") + "/.cache"),
        "weft/tools");
  }

  private static Optional<Path> onPath(String name) {
    return Pattern.compile(":")
        .splitAsStream(System.getenv().getOrDefault("PATH", ""))
        .map(directory -> Path.of(directory).resolve(name))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** One of GNU CSSC's commands, such as {@code get}. */
  public static Path cssc(String command) {
    for (String directory :
        List.of(
            "/usr/lib/x86_64-linux-gnu/cssc",
            "/usr/lib/aarch64-linux-gnu/cssc",
            "/usr/libexec/cssc",
            "/usr/lib/cssc")) {
      if (Files.isExecutable(Path.of(directory, command))) {
        return Path.of(directory, command);
      }
    }
    return skip("the Debian package cssc");
  }

  /** A file of the outside data, which {@code WEFT_SHARED} points to. */
  public static Path shared(String name) {
    Path file =
        root()
            .resolve(System.getenv().getOrDefault("WEFT_SHARED", "../shared"))
            .resolve(name)
            .normalize();
    return Files.exists(file) ? file : skip(name + " under WEFT_SHARED");
  }

  /** Unpacks the real histories into {@code scratch}, and returns their folder. */
  public static Path histories(Path scratch) {
    program("xz", "xz-utils");
    Command.of("tar", "-xf", shared("data/histories.tar.xz")).in(scratch).succeed();
    return scratch.resolve("histories");
  }

  /** Skips the calling test for want of {@code what}, and lists it for {@code script/test}. */
  public static Path skip(String what) {
    String line = callingTest() + ": needs " + what;
    if (!System.getenv().getOrDefault("CI", "").isEmpty()) {
      throw new AssertionError(line + "; in CI a skip is a failure");
    }
    try {
      Path list = Files.createDirectories(root().resolve("target")).resolve("skipped-tests.txt");
      Files.writeString(list, line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Assumptions.abort(line);
  }

  private static String callingTest() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .filter(frame -> frame.getClassName().startsWith("weft."))
                    .reduce((_, outer) -> outer)
                    .map(frame -> frame.getClassName() + "." + frame.getMethodName())
                    .orElse("a test"));
  }
}
