package weft.e2e.harness;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import weft.files.Trees;
import weft.model.ProjectName;
import weft.protocol.ProblemException;
import weft.protocol.archive.BurnResult;
import weft.protocol.history.Project;
import weft.testing.Command;
import weft.testing.Needs;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** An embedded stack, driven through the launcher as a user drives it. */
public final class Stack implements Deployment {
  public static final String SECOND_AGENT_TOKEN = UUID.randomUUID().toString();

  private static Stack shared;

  public final Path home;
  public final int port;

  private final List<Object> launcher;

  public Stack(Path home, List<Object> launcher) throws IOException {
    this.home = home;
    this.launcher = launcher;
    port = freePort();
  }

  /** The one that most tests share. Each uses projects of its own, and leaves every part up. */
  public static synchronized Stack shared() {
    try {
      if (shared == null) {
        Path home = Needs.root().resolve("e2e/target/stacks/" + System.getProperty("weft.fork"));
        new Stack(home, List.of(Needs.root().resolve("weft"))).weft("down").succeed();
        Trees.delete(home);
        shared = own(home, Map.of());
      }
      return shared;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts one with no schedule. It is ended with the tests, if not before. */
  public static Stack own(Path home, Map<String, String> settings) throws IOException {
    Stack stack = new Stack(home, List.of(Needs.root().resolve("weft")));
    Runtime.getRuntime().addShutdownHook(new Thread(stack::killAll));
    stack
        .weft("up")
        .with(
            Map.of(
                "WEFT_PORT",
                "" + stack.port,
                "WEFT_ARCHIVE_CRON",
                "off",
                "WEFT_ARCHIVE_AGENT_TOKENS",
                "cellar=" + SECOND_AGENT_TOKEN))
        .with(settings)
        .succeed();
    return stack;
  }

  /** By their marks too, since a test may have deleted or outrun a pid file. */
  private void killAll() {
    kill(parts());
    String mark = "@" + home + " ";
    Deployment.end(
        ProcessHandle.allProcesses()
            .filter(process -> process.info().commandLine().orElse("").contains(mark))
            .toList());
  }

  /** The limit only ends a test that would hang; nothing asserts on speed. */
  public static ConditionFactory eventually() {
    return await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(200))
        .atMost(Duration.ofMinutes(3))
        .ignoreException(ProblemException.class);
  }

  public Command weft(Object... arguments) {
    return Command.of(Stream.concat(launcher.stream(), Stream.of(arguments)).toArray())
        .without("WEFT_URL", "WEFT_TOKEN")
        .with(environment(""))
        // A stack of the tests' would never repay the making of its class archives.
        .with(
            Stream.of(arguments).limit(1).anyMatch(Set.of("up", "demo", "service")::contains)
                ? Map.of("WEFT_NO_CACHE", "1")
                : Map.of());
  }

  /**
   * An empty token is the administrator's. No stored login of whoever runs the tests is in reach.
   */
  public Map<String, String> environment(String token) {
    Map<String, String> environment =
        new HashMap<>(
            Map.of(
                "WEFT_HOME",
                home.toString(),
                "WEFT_NO_BUILD",
                "1",
                "XDG_CONFIG_HOME",
                home.resolve("config").toString(),
                "JAVA_HOME",
                System.getProperty("java.home")));
    if (!token.isEmpty()) {
      environment.put("WEFT_TOKEN", token);
    }
    return environment;
  }

  public URI url() {
    return URI.create("http://127.0.0.1:" + port);
  }

  /** The gateway, as the administrator. */
  public HttpApi api() {
    return new HttpApi("the gateway", url(), setting("admin-token"))
        .withTimeout(Duration.ofMinutes(10));
  }

  public Gateway gateway() {
    return new Gateway(url(), setting("admin-token"));
  }

  public RemoteProject project(String name) {
    return gateway().project(new ProjectName(name));
  }

  public URI urlOf(String service) {
    return URI.create("http://127.0.0.1:" + setting("port." + service));
  }

  /** How far the changelog has come, without the catching up that reading it causes. */
  public long changelogHead(String project) {
    return new HttpApi("archive-service", urlOf("archive-service"), setting("service-token"))
        .list("/internal/changelog-heads", Project.class).stream()
            .filter(head -> head.name().value().equals(project))
            .mapToLong(Project::changeset)
            .findFirst()
            .orElse(-1);
  }

  /** Imports plain files as a new project, and returns a workspace of the administrator's. */
  public Desk newProject(String name, Path scratch, Map<String, String> files) throws IOException {
    Path source = Files.createTempDirectory(scratch, "source");
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.createDirectories(source.resolve(file.getKey()).getParent());
      Files.writeString(source.resolve(file.getKey()), file.getValue());
    }
    Call.of(scratch, environment(""), "import", source, name).succeed();
    return new Desk(this, name, scratch, "");
  }

  /** A workspace of a new user's. */
  public Desk newUser(String user, String project, Path scratch) throws IOException {
    return new Desk(
        this,
        project,
        scratch,
        Call.of(scratch, environment(""), "user", "add", user).succeed().strip());
  }

  /** Its verified ones, oldest first. */
  public List<Path> discs(String project) {
    return gateway().archives().list(new ProjectName(project), 100).reversed().stream()
        .flatMap(job -> job.results().stream())
        .filter(BurnResult::verified)
        .map(result -> home.resolve(result.written().location()))
        .toList();
  }

  /** The further agent "cellar", which the caller ends. */
  public Process startAgent(String recorder) throws IOException {
    String name = "cellar";
    ProcessBuilder agent =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin/java").toString(),
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Xmx256m",
            "-jar",
            "run/jars/burner-agent/quarkus-run.jar");
    agent
        .environment()
        .putAll(
            Map.of(
                "WEFT_AGENT_NAME",
                name,
                "WEFT_AGENT_RECORDER",
                recorder,
                "WEFT_AGENT_KEEP_IMAGES",
                "0",
                "WEFT_AGENT_WORK_DIR",
                "data/" + name,
                "QUARKUS_HTTP_PORT",
                "0",
                "QUARKUS_DATASOURCE_SQLITE_JDBC_URL",
                "jdbc:sqlite:data/"
                    + name
                    + ".db?journal_mode=WAL&busy_timeout=30000&transaction_mode=IMMEDIATE",
                "KAFKA_BOOTSTRAP_SERVERS",
                "127.0.0.1:" + setting("port.broker"),
                "WEFT_AGENT_TOKEN",
                SECOND_AGENT_TOKEN,
                "WEFT_ARCHIVE_SERVICE_URL",
                urlOf("archive-service").toString()));
    kafka("agent")
        .forEach(
            (setting, value) -> {
              if (setting.matches("(sasl|security)\\..*")) {
                agent
                    .environment()
                    .put(
                        "KAFKA_" + setting.toUpperCase(Locale.ROOT).replace('.', '_'),
                        value.toString());
              }
            });
    return agent
        .directory(home.toFile())
        .redirectErrorStream(true)
        .redirectOutput(home.resolve("logs/" + name + ".log").toFile())
        .start();
  }

  @Override
  public void up() {
    weft("up").succeed();
  }

  @Override
  public void boot() {
    weft("service", "start").succeed();
  }

  @Override
  public Stream<ProcessHandle> supervisor() {
    String mark = "-Dweft.part=supervisor@";
    // The parts that it has started are its children too.
    return processes("supervisor")
        .filter(process -> process.info().commandLine().orElse("").contains(mark));
  }

  @Override
  public boolean isReady() {
    return parts().stream()
        .allMatch(
            part ->
                process(part).isPresent()
                    && (part.equals("broker")
                        || answers(part.equals("gateway") ? url() : urlOf(part))));
  }

  private static boolean answers(URI service) {
    try {
      new HttpApi("a part", service, "").get("/q/health/ready", JsonNode.class);
      return true;
    } catch (ProblemException _) {
      return false;
    }
  }

  @Override
  public List<URI> gateways() {
    return List.of(url());
  }

  @Override
  public Optional<Path> authority() {
    return Optional.empty();
  }

  @Override
  public String adminToken() {
    return setting("admin-token");
  }

  @Override
  public Map<String, Object> kafka() {
    return kafka("weft");
  }

  /** As docs/events.md tells other programs to connect. */
  public Map<String, Object> kafka(String user) {
    return Map.of(
        "security.protocol",
        "SASL_PLAINTEXT",
        "sasl.mechanism",
        "PLAIN",
        "sasl.jaas.config",
        "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"%s\";"
            .formatted(user, setting("kafka-password." + user)),
        "bootstrap.servers",
        urlOf("broker").getAuthority(),
        "auto.offset.reset",
        "earliest",
        "enable.metrics.push",
        false);
  }

  @Override
  public Path discs() {
    return home.resolve("discs");
  }

  @Override
  public List<String> parts() {
    return List.of(
        "broker", "history-service", "lock-service", "archive-service", "gateway", "burner-agent");
  }

  @Override
  public Optional<ProcessHandle> process(String part) {
    try {
      Path pid = home.resolve("run/" + part + ".pid");
      return ProcessHandle.of(Long.parseLong(Files.readString(pid).strip()))
          .filter(
              process ->
                  process.info().commandLine().orElse("").contains("-Dweft.part=" + part + "@"));
    } catch (NoSuchFileException | NumberFormatException _) {
      // The supervisor may be writing it.
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String setting(String name) {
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
