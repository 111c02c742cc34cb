package weft.e2e.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import weft.testing.Command;
import weft.workspace.client.LocalTree;

/** One user's workspace. An empty token is the administrator's. */
public final class Desk {
  /** These find the jars through the launcher. */
  private static final Set<Object> LAUNCHED = Set.of("up", "down");

  public final Path root;
  private final Stack stack;
  private final String token;

  public Desk(Stack stack, String project, Path scratch, String token, String... options)
      throws IOException {
    this.stack = stack;
    this.token = token;
    root = Files.createTempDirectory(scratch, "workspace").toRealPath();
    run(Stream.concat(Stream.of("checkout", project, "."), Stream.of(options)).toArray());
  }

  /** Through the launcher. */
  public Command weft(Object... arguments) {
    return stack.weft(arguments).with(stack.environment(token)).in(root);
  }

  /** In this process. */
  public Call call(Object... arguments) {
    return callIn("", arguments);
  }

  public Call callIn(String folder, Object... arguments) {
    return Call.of(root.resolve(folder), stack.environment(token), arguments);
  }

  /** Runs a command that must exit 0, and returns what it printed. */
  public String run(Object... arguments) {
    return LAUNCHED.contains(arguments[0])
        ? weft(arguments).succeed().out()
        : call(arguments).succeed();
  }

  /** Runs a command that must exit 1, and returns what it said. */
  public String refused(Object... arguments) {
    return call(arguments).fail();
  }

  /** Text is Latin-1, one character a byte. It overrides a read-only mode, as editors offer to. */
  public void write(String path, String text) throws IOException {
    Path file = root.resolve(path);
    Files.createDirectories(file.getParent());
    file.toFile().setWritable(true);
    Files.writeString(file, text, ISO_8859_1);
  }

  public String read(String path) throws IOException {
    return Files.readString(root.resolve(path), ISO_8859_1);
  }

  /** Each file's text, by its path. */
  public Map<String, String> files() throws IOException {
    Map<String, String> files = new TreeMap<>();
    for (Path file : LocalTree.scan(root).files()) {
      files.put(root.relativize(file).toString(), Files.readString(file, ISO_8859_1));
    }
    return files;
  }

  public String mode(String path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(root.resolve(path)))
        .substring(0, 3);
  }

  public void change(String path, String text, String comment) throws IOException {
    run("edit", path);
    write(path, text);
    run("checkin", "-m", comment, path);
  }

  public void create(String path, String text) throws IOException {
    write(path, text);
    run("add", path);
    run("checkin", "-m", "Add " + path, path);
  }
}
