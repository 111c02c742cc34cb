package weft.embedded;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import weft.files.Durable;

/** The stack whose state is in one {@code WEFT_HOME}. */
public final class EmbeddedStack {
  /** A process that was just killed holds its port a moment longer. */
  private static final Duration PORT_PATIENCE = Duration.ofSeconds(2);

  private final Path home;
  private final Map<String, String> environment;

  /** Where the gateway is, and its administrator's token. */
  public record Login(URI url, String token) {}

  public EmbeddedStack(Map<String, String> environment) {
    this.environment = environment;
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

  /** The jars that the burner agent runs on. A package for clients has none. */
  public static Path librariesOfAgent(Path checkout) {
    return StackPart.AGENT.jarsIn(checkout).resolve("lib/main");
  }

  public Path home() {
    return home;
  }

  /** Empty if it was never started. It may not be running. */
  public Optional<Login> login() throws IOException {
    Optional<StackSettings> settings = StackSettings.read(home);
    return settings.isEmpty() ? Optional.empty() : Optional.of(login(settings.get()));
  }

  /** Empty unless it serves other machines. */
  public Optional<Listener> listener() throws IOException {
    Optional<StackSettings> settings = StackSettings.read(home);
    return settings.isEmpty() ? Optional.empty() : Listener.of(settings.get());
  }

  /** Those that its next start would know. */
  public RemoteAgents agents() throws IOException {
    return new RemoteAgents(
        environment.getOrDefault(
            StackSettings.AGENTS,
            StackSettings.read(home)
                .flatMap(settings -> settings.choice(StackSettings.AGENTS))
                .orElse("")));
  }

  /** The supervisor's, as it last stored them; or that there is no supervisor. */
  public List<Alarm> alarms() throws IOException {
    return new Processes(home.toRealPath()).hasSupervisor()
        ? Alarms.read(home).raised()
        : List.of(
            new Alarm(
                Alarm.Kind.PART_DOWN,
                "supervisor",
                "The supervisor is not running, so a part that dies stays dead",
                "Run: weft up"));
  }

  /**
   * Starts the parts that are not running with the present settings, and returns when all are
   * ready. If one fails, it stops those that it started and goes back to the earlier settings.
   *
   * @param newDatabases the services that may start with an empty database
   */
  public Login up(Path checkout, List<String> newDatabases, Consumer<List<String>> starting)
      throws IOException {
    Set<StackPart> anew = servicesNamed(newDatabases);
    if (!Files.isDirectory(home)) {
      Durable.createDirectories(home);
      Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwx------"));
    }
    try (StackLock _ = StackLock.await(home)) {
      Processes processes = new Processes(home.toRealPath());
      StackSettings before = StackSettings.read(home).orElseGet(() -> StackSettings.create(home));
      boolean wasDown = prepare(checkout, before, processes);
      StackSettings settings = StackSettings.read(home).orElseThrow();
      List<String> changed = settings.choose(environment);
      try {
        prepareListener(settings, before, processes);
        List<StackPart> due = due(settings, before, processes);
        if (!due.isEmpty()) {
          starting.accept(due.stream().map(StackPart::toString).toList());
        }
        // If this command is interrupted, the supervisor goes on with these settings.
        settings.save();
        processes.startSupervisor();
        start(due, settings, new Starter(home, processes, archives(), anew));
      } catch (IOException e) {
        if (wasDown) {
          processes.stopSupervisor();
        }
        before.save();
        throw e instanceof StackException failure && !changed.isEmpty()
            ? new StackException(
                String.valueOf(failure.getMessage()),
                failure.hint() + ". Not remembered from this try: " + String.join(", ", changed))
            : e;
      }
      settings.noteDatabases();
      settings.save();
      return login(settings);
    }
  }

  /**
   * Leaves the start to the supervisor, with the remembered settings. So at boot, a part that fails
   * is an alarm, and does not keep the others down.
   */
  public void supervise(Path checkout) throws IOException {
    requireStartedOnce();
    try (StackLock _ = StackLock.await(home)) {
      Processes processes = new Processes(home.toRealPath());
      var _ = prepare(checkout, rememberedSettings(), processes);
      processes.startSupervisor();
    }
  }

  /** The unit that starts this stack at boot. */
  public SystemdUnit unit() throws StackException {
    return SystemdUnit.of(home, environment);
  }

  /** Refuses a home in which no stack was ever started. */
  public void requireStartedOnce() throws IOException {
    var _ = rememberedSettings();
  }

  /** Returns how many parts were running. */
  public int down() throws IOException {
    if (StackSettings.read(home).isEmpty()) {
      return 0;
    }
    try (StackLock _ = StackLock.await(home)) {
      return stopAll(new Processes(home.toRealPath()));
    }
  }

  private static int stopAll(Processes processes) throws IOException {
    processes.stopSupervisor();
    processes.stopChore();
    // The broker goes last, so that the services do not wait for it as they close.
    return processes.stop(
            Stream.of(StackPart.values()).filter(part -> part != StackPart.BROKER).toList())
        + processes.stop(List.of(StackPart.BROKER));
  }

  /** A stack that is down gets this build's jars, and free ports. Returns whether it was. */
  private boolean prepare(Path checkout, StackSettings settings, Processes processes)
      throws IOException {
    if (Jars.areIn(home)
        && Stream.of(StackPart.values()).anyMatch(part -> processes.find(part).isPresent())) {
      return false;
    }
    stopAll(processes);
    Jars.copy(checkout, home);
    settings.upgrade();
    settings.pickPorts();
    settings.save();
    return true;
  }

  private StackSettings rememberedSettings() throws IOException {
    return StackSettings.read(home)
        .orElseThrow(
            () ->
                new StackException(
                    "no stack was ever started in " + home,
                    "run `weft up` first, with the settings that it should keep; or set WEFT_HOME"));
  }

  /** History-service is left out, since its s-files mean nothing without their database. */
  private static Set<StackPart> servicesNamed(List<String> names) throws StackException {
    List<StackPart> allowed =
        List.of(StackPart.ARCHIVE, StackPart.GATEWAY, StackPart.LOCKS, StackPart.AGENT);
    Set<StackPart> parts = new HashSet<>();
    for (String name : names) {
      parts.add(
          allowed.stream()
              .filter(part -> part.toString().equals(name))
              .findFirst()
              .orElseThrow(
                  () ->
                      new StackException(
                          "'" + name + "' cannot start with a new database",
                          "name one of " + allowed)));
    }
    return parts;
  }

  /** A gateway that is running stays so if its new certificate or address cannot be used. */
  private void prepareListener(StackSettings settings, StackSettings before, Processes processes)
      throws IOException {
    Listener listener = Listener.of(settings).orElse(null);
    if (listener == null) {
      return;
    }
    listener.prepare(home);
    // The gateway itself may have that port.
    boolean kept =
        processes.find(StackPart.GATEWAY).isPresent()
            && Listener.of(before).filter(old -> old.port() == listener.port()).isPresent();
    InetSocketAddress address =
        new InetSocketAddress(listener.address(), kept ? 0 : listener.port());
    if (!Processes.await(PORT_PATIENCE, () -> StackSettings.isFree(address))) {
      throw new StackException(
          "the gateway cannot listen on "
              + listener.address().getHostAddress()
              + ":"
              + listener.port()
              + ": this machine does not have that address, or the port is taken or reserved for root",
          "give --listen another address or port");
    }
  }

  private ClassArchives archives() {
    return ClassArchives.of(home, environment);
  }

  private static List<StackPart> due(
      StackSettings settings, StackSettings before, Processes processes) throws IOException {
    List<StackPart> due = new ArrayList<>();
    for (StackPart part : StackPart.values()) {
      LaunchSpec recipe = LaunchSpec.of(part, settings);
      Optional<ProcessHandle> running = processes.find(part);
      // A gateway that is moving to a taken port is better left where it is.
      if (running.isEmpty()
          || (part == StackPart.GATEWAY
              && settings.port(part.toString()) != before.port(part.toString()))) {
        requireFreePort(part, settings.port(part.toString()));
      }
      if (running.filter(process -> processes.runs(process, recipe)).isEmpty()) {
        due.add(part);
      }
    }
    return due;
  }

  private void start(List<StackPart> parts, StackSettings settings, Starter starter)
      throws IOException {
    Processes processes = starter.processes();
    processes.stop(parts);
    Map<StackPart, Process> started = new LinkedHashMap<>();
    try {
      for (StackPart part : parts) {
        started.put(part, starter.start(part, settings));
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
        starter.archives().make(settings, processes);
      } catch (IOException _) {
        // The stack is up, and only its next start is slower.
      }
    }
  }

  private static void requireFreePort(StackPart part, int port) throws IOException {
    if (!Processes.await(PORT_PATIENCE, () -> StackSettings.isFree(port))) {
      throw new StackException(
          part
              + " cannot listen on 127.0.0.1:"
              + port
              + ": the port is taken, or reserved for root",
          part == StackPart.GATEWAY
              ? "stop what listens there, or set WEFT_PORT to a free port"
              : "run `weft down`, then `weft up`, which picks another");
    }
  }

  private static Login login(StackSettings settings) throws StackException {
    return new Login(
        URI.create("http://127.0.0.1:" + settings.port(StackPart.GATEWAY.toString())),
        settings.required("admin-token"));
  }

  private Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name)).filter(value -> !value.isEmpty());
  }
}
