package weft.embedded;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.Trees;

/** The stack whose state is in one {@code WEFT_HOME}. */
public final class EmbeddedStack {
  /** A process that was just killed holds its port a moment longer. */
  private static final Duration PORT_PATIENCE = Duration.ofSeconds(2);

  private final Path home;
  private final Map<String, String> environment;

  /** Where the gateway is, and its administrator's token. */
  public record Login(URI url, String token) {}

  public EmbeddedStack(Map<String, String> environment) {
    this.environment = Map.copyOf(environment);
    home =
        variable("WEFT_HOME")
            .map(Path::of)
            .or(() -> variable("XDG_DATA_HOME").map(data -> Path.of(data, "weft")))
            .orElseGet(
                () ->
                    Path.of(
                        variable("HOME").orElse(System.getProperty("user.home")),
                        ".local/share/weft"))
            .toAbsolutePath();
  }

  public Path home() {
    return home;
  }

  /** Empty if it was never started. It may not be running. */
  public Optional<Login> login() throws IOException {
    Optional<Settings> settings = Settings.read(home);
    return settings.isEmpty() ? Optional.empty() : Optional.of(login(settings.get()));
  }

  /**
   * Starts the parts that are not running with the present settings, and returns when all are
   * ready. If one fails, it stops those that it started and forgets the settings that it was given.
   */
  public Login up(Path checkout, Consumer<List<String>> starting) throws IOException {
    if (!Files.isDirectory(home)) {
      Durable.createDirectories(home);
      Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwx------"));
    }
    try (FileChannel _ = takeTurn()) {
      Processes processes = new Processes(home.toRealPath());
      Settings before = Settings.read(home).orElseGet(() -> Settings.create(home));
      if (Stream.of(Part.values()).allMatch(part -> processes.find(part).isEmpty())) {
        processes.stopChore();
        copyJars(checkout);
        before.pickPorts();
        before.save();
      }
      Settings settings = Settings.read(home).orElseThrow();
      settings.choose(environment);
      List<Part> due = due(settings, processes);
      if (!due.isEmpty()) {
        starting.accept(due.stream().map(Part::toString).toList());
      }
      start(due, settings, processes);
      settings.save();
      return login(settings);
    }
  }

  /** Returns how many parts were running. */
  public int down() throws IOException {
    if (Settings.read(home).isEmpty()) {
      return 0;
    }
    try (FileChannel _ = takeTurn()) {
      Processes processes = new Processes(home.toRealPath());
      processes.stopChore();
      // The broker goes last, so that the services do not wait for it as they close.
      return processes.stop(Stream.of(Part.values()).filter(part -> part != Part.BROKER).toList())
          + processes.stop(List.of(Part.BROKER));
    }
  }

  private static List<Part> due(Settings settings, Processes processes) throws IOException {
    List<Part> due = new ArrayList<>();
    for (Part part : Part.values()) {
      Recipe recipe = Recipe.of(part, settings);
      Optional<ProcessHandle> running = processes.find(part);
      // A gateway that is moving to a taken port is better left where it is.
      if (running.isEmpty() || (part == Part.GATEWAY && !processes.runs(running.get(), recipe))) {
        requireFreePort(part, settings.port(part.toString()));
      }
      if (running.filter(process -> processes.runs(process, recipe)).isEmpty()) {
        due.add(part);
      }
    }
    return due;
  }

  private void start(List<Part> parts, Settings settings, Processes processes) throws IOException {
    processes.stop(parts);
    Durable.createDirectories(home.resolve("data"));
    Files.setPosixFilePermissions(
        home.resolve("data"), PosixFilePermissions.fromString("rwx------"));
    ClassArchives archives = new ClassArchives(home, variable("WEFT_NO_CACHE").isEmpty());
    Map<Part, Process> started = new LinkedHashMap<>();
    try {
      for (Part part : parts) {
        if (part == Part.BROKER) {
          prepareBroker(settings, processes);
        }
        started.put(part, processes.start(part, Recipe.of(part, settings), archives.flags(part)));
      }
      Readiness.await(started, settings, processes);
    } catch (IOException e) {
      started.values().forEach(process -> process.destroyForcibly().onExit().join());
      processes.stop(started.keySet());
      throw e;
    }
    if (!parts.isEmpty()) {
      processes.stopChore();
      try {
        archives.make(settings, processes);
      } catch (IOException _) {
        // The stack is up, and only its next start is slower.
      }
    }
  }

  private void prepareBroker(Settings settings, Processes processes) throws IOException {
    Files.write(home.resolve(Recipe.BROKER_SETTINGS), Recipe.brokerSettings(settings));
    if (!Files.exists(home.resolve("data/broker/meta.properties"))
        || !Files.exists(home.resolve("data/broker/__cluster_metadata-0"))) {
      int status =
          processes
              .start(Part.BROKER, Recipe.formatBroker(settings), List.of())
              .onExit()
              .join()
              .exitValue();
      if (status != 0) {
        throw Readiness.failure(Part.BROKER, processes.log(Part.BROKER), status);
      }
    }
  }

  private static void requireFreePort(Part part, int port) throws IOException {
    if (!Processes.await(PORT_PATIENCE, () -> Settings.isFree(port))) {
      throw new StackException(
          part
              + " cannot listen on 127.0.0.1:"
              + port
              + ": the port is taken, or reserved for root",
          part == Part.GATEWAY
              ? "stop what listens there, or set WEFT_PORT to a free port"
              : "run `weft down`, then `weft up`, which picks another");
    }
  }

  /** A service whose jars change under it can hang for good, so each runs from a copy. */
  private void copyJars(Path checkout) throws IOException {
    Path jars = home.resolve("run/jars");
    Trees.delete(jars);
    Files.createDirectories(jars);
    for (Part part : Part.values()) {
      Path built = part.jarsIn(checkout);
      if (!Files.isDirectory(built)) {
        throw new StackException(
            built + " is missing",
            "remove " + checkout.resolve("target/built") + ", so that the launcher builds again");
      }
      try (Stream<Path> files = Files.walk(built)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Path copy = jars.resolve(part.toString()).resolve(built.relativize(file));
          Files.createDirectories(copy.getParent());
          Files.copy(file, copy);
          // A class archive knows its jars by their times.
          Files.setLastModifiedTime(copy, Files.getLastModifiedTime(file));
        }
      }
    }
  }

  /** Waits for another {@code up} or {@code down} in this home. */
  private FileChannel takeTurn() throws IOException {
    FileChannel channel =
        FileChannel.open(
            Files.createDirectories(home.resolve("run")).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
    channel.lock();
    return channel;
  }

  private static Login login(Settings settings) throws StackException {
    return new Login(
        URI.create("http://127.0.0.1:" + settings.port(Part.GATEWAY.toString())),
        settings.required("admin-token"));
  }

  private Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name)).filter(value -> !value.isEmpty());
  }
}
