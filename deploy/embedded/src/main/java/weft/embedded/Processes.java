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

  private final Path home;

  /** {@code home} is a real path. */
  Processes(Path home) {
    this.home = home;
  }

  Path log(Part part) {
    return home.resolve("logs/" + part + ".log");
  }

  Optional<ProcessHandle> find(Part part) {
    return ProcessHandle.allProcesses().filter(process -> isRunning(process, part)).findFirst();
  }

  boolean runs(ProcessHandle process, Recipe recipe) {
    return hasArgument(process, "-Dweft.recipe=" + recipe.fingerprint());
  }

  /** The last run's log is kept beside the new one. */
  Process start(Part part, Recipe recipe, List<String> flags) throws IOException {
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
    Process process = builder.start();
    Files.writeString(pidFile(part), process.pid() + "\n");
    return process;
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
    for (ProcessHandle shell :
        ProcessHandle.allProcesses().filter(each -> hasArgument(each, choreMark())).toList()) {
      List<ProcessHandle> children = shell.descendants().toList();
      shell.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }

  static String scratch(Part part) {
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
  int stop(Collection<Part> parts) throws IOException {
    Map<Part, ProcessHandle> running = new HashMap<>();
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
    for (Part part : parts) {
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

  private boolean awaitEnd(Map<Part, ProcessHandle> processes) throws InterruptedIOException {
    return await(
        GRACE,
        () ->
            processes.entrySet().stream()
                .noneMatch(each -> isRunning(each.getValue(), each.getKey())));
  }

  /** A zombie has no arguments, so it does not count. */
  private boolean isRunning(ProcessHandle process, Part part) {
    return hasArgument(process, mark(part));
  }

  private static boolean hasArgument(ProcessHandle process, String argument) {
    return List.of(process.info().arguments().orElse(new String[0])).contains(argument);
  }

  private String mark(Part part) {
    return "-Dweft.part=" + part + "@" + home;
  }

  private Path pidFile(Part part) {
    return home.resolve("run/" + part + ".pid");
  }
}
