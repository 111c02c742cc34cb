package weft.embedded;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import weft.files.Trees;

/**
 * Starts, finds and stops one home's processes. Each carries a mark among its arguments, since a
 * pid alone may be another program's after a reboot.
 */
final class Processes {
  private static final Duration GRACE = Duration.ofSeconds(20);
  private static final Duration POLL = Duration.ofMillis(100);

  static final List<String> JVM_FLAGS =
      List.of(
          "-Djava.net.preferIPv4Stack=true",
          "-XX:+UseSerialGC",
          "-XX:-UsePerfData",
          // A part that lingered without its threads would never be started again.
          "-XX:+ExitOnOutOfMemoryError",
          "--enable-native-access=ALL-UNNAMED",
          "--sun-misc-unsafe-memory-access=allow");

  /** Takes the supervisor's command. The loop brings it back if it is killed. */
  private static final String SUPERVISOR_LOOP =
      "while [ -f " + StackSettings.FILE + " ] && ! \"$@\"; do sleep 2; done";

  private static final String SUPERVISOR = "supervisor";

  private final Path home;

  /** {@code home} is a real path. */
  Processes(Path home) {
    this.home = home;
  }

  Path log(StackPart part) {
    return home.resolve("logs/" + part + ".log");
  }

  Optional<ProcessHandle> find(StackPart part) {
    return noted(part)
        .filter(process -> isRunning(process, part))
        .or(() -> marked(mark(part)).findFirst());
  }

  /** Deletes the pid file of a part that is not running. True if it had one, and so has died. */
  boolean forget(StackPart part) throws IOException {
    return Files.deleteIfExists(pidFile(part));
  }

  /** Spares the supervisor a look at every process of the machine, twice a second. */
  private Optional<ProcessHandle> noted(StackPart part) {
    try {
      return ProcessHandle.of(Long.parseLong(Files.readString(pidFile(part)).strip()));
    } catch (IOException | NumberFormatException _) {
      return Optional.empty();
    }
  }

  boolean runs(ProcessHandle process, LaunchSpec recipe) {
    return hasArgument(process, "-Dweft.recipe=" + recipe.fingerprint());
  }

  /**
   * The last run's log is kept beside the new one. {@code flags} and {@code variables} are for this
   * start alone, and no reason for a restart.
   */
  Process start(
      StackPart part, LaunchSpec recipe, List<String> flags, Map<String, String> variables)
      throws IOException {
    Files.createDirectories(home.resolve("logs"));
    if (Files.exists(log(part))) {
      Files.move(
          log(part),
          home.resolve("logs/" + part + ".previous.log"),
          StandardCopyOption.REPLACE_EXISTING);
    }
    String scratch = scratch(part);
    Trees.delete(home.resolve(scratch));
    Files.createDirectories(home.resolve(scratch));
    List<String> command =
        detached(
            java(),
            mark(part),
            "-Dweft.recipe=" + recipe.fingerprint(),
            "-Djava.io.tmpdir=" + scratch);
    command.addAll(JVM_FLAGS);
    command.addAll(flags);
    command.addAll(recipe.arguments());
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectInput(new File("/dev/null"))
            .redirectErrorStream(true)
            .redirectOutput(log(part).toFile());
    // Settings meant for another Quarkus or Kafka program must not steer these.
    builder.environment().keySet().removeIf(name -> name.matches("(QUARKUS|KAFKA|MP|WEFT)_.*"));
    builder.environment().putAll(recipe.environment());
    builder.environment().putAll(variables);
    return start(builder, part);
  }

  private Process start(ProcessBuilder builder, Object name) throws IOException {
    Process process = builder.start();
    try {
      Files.writeString(pidFile(name), process.pid() + "\n");
    } catch (IOException e) {
      process.destroyForcibly().onExit().join();
      throw e;
    }
    return process;
  }

  boolean hasSupervisor() {
    return marked(mark(SUPERVISOR)).findAny().isPresent();
  }

  /** Unless it is running. */
  void startSupervisor() throws IOException {
    if (hasSupervisor()) {
      return;
    }
    Files.createDirectories(home.resolve("logs"));
    List<String> command =
        detached(
            "/bin/sh",
            "-c",
            SUPERVISOR_LOOP,
            SUPERVISOR,
            java(),
            mark(SUPERVISOR),
            "-Xms8m",
            "-Xmx48m",
            "-XX:TieredStopAtLevel=1",
            // The default needs a helper program, which no longer fits once the JDK is upgraded.
            "-Djdk.lang.Process.launchMechanism=FORK");
    command.addAll(JVM_FLAGS);
    command.addAll(List.of("-cp", Jars.SUPERVISOR + "/*", Supervisor.class.getName()));
    start(
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectInput(new File("/dev/null"))
            .redirectErrorStream(true)
            .redirectOutput(
                ProcessBuilder.Redirect.appendTo(home.resolve(Supervisor.LOG).toFile())),
        SUPERVISOR);
  }

  /** With its loop. The caller has the {@link StackLock}, so it is not in the middle of a start. */
  void stopSupervisor() throws IOException {
    if (!await(
        GRACE,
        () -> {
          List<ProcessHandle> left = marked(mark(SUPERVISOR)).toList();
          left.forEach(ProcessHandle::destroyForcibly);
          return left.isEmpty();
        })) {
      throw new StackException(
          "the supervisor would not stop", "run this command as the user who started the stack");
    }
    Files.deleteIfExists(pidFile(SUPERVISOR));
  }

  /** Runs a shell script in the background. Its arguments are the JVM's path, and then these. */
  void startChore(String script, List<String> arguments) throws IOException {
    List<String> command = detached("/bin/sh", "-c", script, choreMark(), java());
    command.addAll(arguments);
    new ProcessBuilder(command)
        .directory(home.toFile())
        .redirectInput(new File("/dev/null"))
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  void stopChore() {
    for (ProcessHandle shell : marked(choreMark()).toList()) {
      List<ProcessHandle> children = shell.descendants().toList();
      shell.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }

  static String scratch(StackPart part) {
    return "run/tmp/" + part;
  }

  /** In a session of its own, it outlives the terminal and its Ctrl-C. */
  private static List<String> detached(String... program) {
    List<String> command = new ArrayList<>();
    Stream.of("/usr/bin/setsid", "/bin/setsid")
        .filter(path -> Files.isExecutable(Path.of(path)))
        .findFirst()
        .ifPresent(command::add);
    command.addAll(List.of(program));
    return command;
  }

  private static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  private String choreMark() {
    return "weft-chore@" + home;
  }

  /** Asks them to end, and kills those that have not in time. Returns how many were running. */
  int stop(Collection<StackPart> parts) throws IOException {
    Map<StackPart, ProcessHandle> running = new HashMap<>();
    parts.forEach(part -> find(part).ifPresent(process -> running.put(part, process)));
    running.values().forEach(ProcessHandle::destroy);
    if (!awaitEnd(running)) {
      running.values().forEach(ProcessHandle::destroyForcibly);
      if (!awaitEnd(running)) {
        throw new StackException(
            "not all of " + running + " would stop",
            "end these processes as the user who started them");
      }
    }
    for (StackPart part : parts) {
      Files.deleteIfExists(pidFile(part));
    }
    return running.size();
  }

  /** Polls until {@code done}, and returns false if {@code limit} passes first. */
  static boolean await(Duration limit, BooleanSupplier done) throws InterruptedIOException {
    long start = System.nanoTime();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - start > limit.toNanos()) {
        return false;
      }
      try {
        Thread.sleep(POLL);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted");
      }
    }
    return true;
  }

  private boolean awaitEnd(Map<StackPart, ProcessHandle> processes) throws InterruptedIOException {
    return await(
        GRACE,
        () ->
            processes.entrySet().stream()
                .noneMatch(each -> isRunning(each.getValue(), each.getKey())));
  }

  /** A zombie has no arguments, so it does not count. */
  private boolean isRunning(ProcessHandle process, StackPart part) {
    return hasArgument(process, mark(part));
  }

  private static Stream<ProcessHandle> marked(String mark) {
    return ProcessHandle.allProcesses().filter(process -> hasArgument(process, mark));
  }

  private static boolean hasArgument(ProcessHandle process, String argument) {
    return List.of(process.info().arguments().orElse(new String[0])).contains(argument);
  }

  private String mark(Object part) {
    return "-Dweft.part=" + part + "@" + home;
  }

  private Path pidFile(Object part) {
    return home.resolve("run/" + part + ".pid");
  }
}
