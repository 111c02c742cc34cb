package weft.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import weft.testing.Command;

/** One user's workspace. An empty token is the administrator's. */
final class Desk {
  final Path root;

  private final Stack stack;
  private final String token;

  Desk(Stack stack, String project, Path scratch, String token) throws IOException {
    this.stack = stack;
    this.token = token;
    root = Files.createTempDirectory(scratch, "workspace").toRealPath();
    weft("checkout", project, ".").succeed();
  }

  Command weft(Object... arguments) {
    return stack.weft(arguments).with(Map.of("WEFT_TOKEN", token)).in(root);
  }

  /** Runs a command that must exit 0, and returns what it printed. */
  String run(Object... arguments) {
    return weft(arguments).succeed().out();
  }

  /** Runs a command that must exit 1, and returns what it said. */
  String refused(Object... arguments) {
    Command.Result result = weft(arguments).run();
    assertThat(result.status()).as("%s", result).isEqualTo(1);
    return result.err();
  }

  /** Text is Latin-1, one character a byte. It overrides a read-only mode, as editors offer to. */
  void write(String path, String text) throws IOException {
    Path file = root.resolve(path);
    Files.createDirectories(file.getParent());
    file.toFile().setWritable(true);
    Files.writeString(file, text, ISO_8859_1);
  }

  String read(String path) throws IOException {
    return Files.readString(root.resolve(path), ISO_8859_1);
  }

  String mode(String path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(root.resolve(path)))
        .substring(0, 3);
  }

  void change(String path, String text, String comment) throws IOException {
    run("edit", path);
    write(path, text);
    run("checkin", "-m", comment, path);
  }
}
