package weft.make;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.files.FileNames;
import weft.make.graph.SccsAccess;
import weft.make.output.Console;

/** A directory in which a test runs dmake, within the test's own JVM. */
final class Tree {
  record Result(int status, String out, String err) {}

  private static final SccsAccess NO_HISTORIES =
      new SccsAccess() {
        @Override
        public List<String> placesOf(String file) {
          return List.of();
        }

        @Override
        public void useOptions(List<String> options) {
          throw new AssertionError(options);
        }

        @Override
        public boolean get(
            String history, String file, List<String> flags, OutputStream out, OutputStream err) {
          throw new AssertionError(history);
        }
      };

  final Map<String, String> environment =
      new HashMap<>(
          Map.of(
              "PATH", "/usr/bin:/bin",
              "DMAKE_ADJUST_MAX_JOBS", "NO",
              "DMAKE_MAX_JOBS", "1",
              "DMAKE_OUTPUT_MODE", "TXT2"));

  private final Path directory;

  Tree(Path directory) {
    this.directory = directory;
  }

  Path path(String name) {
    return FileNames.resolve(directory, name);
  }

  Tree makefile(String text) {
    return write("Makefile", text);
  }

  Tree write(String name, String text) {
    try {
      Files.createDirectories(path(name).getParent());
      Files.writeString(path(name), text, ISO_8859_1);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Makes files, or dates them, so that each is older than the next and all are in the past. */
  Tree inOrder(String... names) {
    for (int at = 0; at < names.length; at++) {
      date(names[at], Instant.parse("2020-01-01T00:00:00Z").plusSeconds(10L * at));
    }
    return this;
  }

  void date(String name, Instant time) {
    try {
      if (!has(name)) {
        write(name, "");
      }
      Files.setLastModifiedTime(path(name), FileTime.from(time));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  boolean has(String name) {
    return Files.exists(path(name));
  }

  String read(String name) {
    try {
      return Files.readString(path(name), ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Result run(String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        new Make(
                new MakeRequest(
                    "/bin/echo",
                    List.of(arguments),
                    directory,
                    environment,
                    InputStream.nullInputStream(),
                    new Console(out, err, false, false),
                    _ -> NO_HISTORIES))
            .run();
    return new Result(status, out.toString(ISO_8859_1), err.toString(ISO_8859_1));
  }

  /** The output of a run that must succeed without a complaint. */
  String make(String... arguments) {
    Result result = run(arguments);
    assertThat(result.err()).isEmpty();
    assertThat(result.status()).isZero();
    return result.out();
  }

  /** The complaints of a run that must fail. */
  String fail(String... arguments) {
    Result result = run(arguments);
    assertThat(result.status()).as("%s", result).isEqualTo(2);
    return result.err();
  }
}
