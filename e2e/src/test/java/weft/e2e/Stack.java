package weft.e2e;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Random;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import weft.files.Trees;
import weft.protocol.HttpApi;
import weft.protocol.ProblemException;
import weft.protocol.ProjectName;
import weft.protocol.archive.ArchiveStatus;
import weft.testing.Command;
import weft.testing.Needs;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** An embedded stack, driven through the launcher as a user drives it. */
final class Stack {
  private static Stack shared;

  final Path home;
  final int port;

  private final List<Object> launcher;

  Stack(Path home, List<Object> launcher) throws IOException {
    this.home = home;
    this.launcher = launcher;
    port = freePort();
  }

  /** The one that most tests share. Each uses projects of its own, and leaves every part up. */
  static synchronized Stack shared() {
    try {
      if (shared == null) {
        Path home = Needs.root().resolve("e2e/target/stack");
        Stack stack = new Stack(home, List.of(Needs.root().resolve("weft")));
        stack.weft("down").succeed();
        Trees.delete(home);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stack.kill(stack.parts())));
        stack
            .weft("up")
            .with(Map.of("WEFT_PORT", "" + stack.port, "WEFT_ARCHIVE_CRON", "off"))
            .succeed();
        shared = stack;
      }
      return shared;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The limit only ends a test that would hang; nothing asserts on speed. */
  static ConditionFactory eventually() {
    return await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(200))
        .atMost(Duration.ofMinutes(3))
        .ignoreException(ProblemException.class);
  }

  Command weft(Object... arguments) {
    return Command.of(Stream.concat(launcher.stream(), Stream.of(arguments)).toArray())
        .with(environment(""));
  }

  /**
   * An empty token is the administrator's. No stored login of whoever runs the tests is in reach.
   */
  Map<String, String> environment(String token) {
    return Map.of(
        "WEFT_HOME",
        home.toString(),
        "WEFT_NO_BUILD",
        "1",
        "WEFT_URL",
        "",
        "WEFT_TOKEN",
        token,
        "XDG_CONFIG_HOME",
        home.resolve("config").toString(),
        "JAVA_HOME",
        System.getProperty("java.home"));
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + port);
  }

  /** The gateway, as the administrator. */
  HttpApi api() {
    return new HttpApi("the gateway", url(), setting("admin-token"))
        .withTimeout(Duration.ofMinutes(10));
  }

  Gateway gateway() {
    return new Gateway(url(), setting("admin-token"));
  }

  RemoteProject project(String name) {
    return gateway().project(new ProjectName(name));
  }

  URI urlOf(String service) {
    return URI.create("http://127.0.0.1:" + setting("port." + service));
  }

  /** How far the changelog has come, without the catching up that reading it causes. */
  long changelogHead(String project) {
    return new HttpApi("archive-service", urlOf("archive-service"), setting("service-token"))
        .list("/internal/status", ArchiveStatus.class).stream()
            .filter(status -> status.project().value().equals(project))
            .mapToLong(ArchiveStatus::changelog)
            .findFirst()
            .orElse(-1);
  }

  /** Imports plain files as a new project, and returns a workspace of the administrator's. */
  Desk newProject(String name, Path scratch, Map<String, String> files) throws IOException {
    Path source = Files.createTempDirectory(scratch, "source");
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.createDirectories(source.resolve(file.getKey()).getParent());
      Files.writeString(source.resolve(file.getKey()), file.getValue());
    }
    Call.of(scratch, environment(""), "import", source, name).succeed();
    return new Desk(this, name, scratch, "");
  }

  /** A workspace of a new user's. */
  Desk newUser(String user, String project, Path scratch) throws IOException {
    return new Desk(
        this,
        project,
        scratch,
        Call.of(scratch, environment(""), "user", "add", user).succeed().strip());
  }

  List<Path> discs(String project) throws IOException {
    if (!Files.exists(home.resolve("discs"))) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(home.resolve("discs"))) {
      return files
          .filter(file -> file.getFileName().toString().matches(project + "-\\d+-.*\\.iso"))
          .toList();
    }
  }

  List<String> parts() {
    return List.of(
        "broker", "history-service", "lock-service", "archive-service", "gateway", "burner-agent");
  }

  /** As kill -9 does. */
  void kill(List<String> parts) {
    parts.stream().flatMap(part -> process(part).stream()).forEach(ProcessHandle::destroyForcibly);
    eventually().until(() -> parts.stream().allMatch(part -> process(part).isEmpty()));
  }

  void signal(String signal, String part) {
    Command.of("bash", "-c", "kill -s \"$0\" \"$1\"", signal, process(part).orElseThrow().pid())
        .succeed();
  }

  Optional<ProcessHandle> process(String part) {
    try {
      Path pid = home.resolve("run/" + part + ".pid");
      return Files.exists(pid)
          ? ProcessHandle.of(Long.parseLong(Files.readString(pid).strip()))
              .filter(
                  process ->
                      process.info().commandLine().orElse("").contains("-Dweft.part=" + part + "@"))
          : Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String setting(String name) {
    try (Reader in = Files.newBufferedReader(home.resolve("stack.properties"))) {
      Properties settings = new Properties();
      settings.load(in);
      return settings.getProperty(name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Below the range of outgoing connections, one of which could take it while it is down. */
  private static int freePort() {
    return new Random()
        .ints(15_000, 20_000)
        .filter(
            candidate -> {
              try (ServerSocket _ =
                  new ServerSocket(candidate, 1, InetAddress.getLoopbackAddress())) {
                return true;
              } catch (IOException taken) {
                return false;
              }
            })
        .findFirst()
        .orElseThrow();
  }
}
