package weft.embedded;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import weft.files.IoErrors;

/**
 * The process that starts each part of a stack again when it dies, and raises the alarm. Its
 * working directory is the stack's home. It outlasts every failure, a full disk too.
 */
public final class Supervisor {
  static final String LOG = "logs/supervisor.log";

  private static final Duration ROUND = Duration.ofMillis(500);
  private static final Duration WEBHOOK_RETRY = Duration.ofSeconds(10);

  private final Path home;
  private final long start = System.nanoTime();
  private final List<SupervisedPart> parts;
  private final Alarms alarms;
  private volatile List<Alarm> raised;
  private volatile Optional<String> webhook = Optional.empty();
  private String lastLine = "";

  private Supervisor(Path home) {
    this.home = home;
    Alarms.State earlier = earlierAlarms();
    alarms = new Alarms(home, earlier);
    raised = earlier.raised();
    Starter starter =
        new Starter(home, new Processes(home), ClassArchives.of(home, System.getenv()), Set.of());
    parts =
        Stream.of(StackPart.values())
            .map(part -> new SupervisedPart(part, starter, earlier.raised(), this::log))
            .toList();
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    new Supervisor(Path.of("").toRealPath()).run();
  }

  /** Ends only if the stack is deleted. */
  private void run() throws InterruptedException {
    Thread.ofPlatform().daemon().name("alarms").start(this::report);
    while (!Files.notExists(home.resolve(StackSettings.FILE))) {
      try {
        round();
      } catch (IOException e) {
        log("Cannot supervise: " + IoErrors.describe(e));
      }
      raised = parts.stream().flatMap(part -> part.alarms().stream()).toList();
      Thread.sleep(ROUND);
    }
  }

  private void round() throws IOException {
    Optional<StackLock> turn = StackLock.ifFree(home);
    if (turn.isEmpty()) {
      return;
    }
    StackSettings settings;
    try (StackLock _ = turn.get()) {
      settings =
          StackSettings.read(home).orElseThrow(() -> new IOException("the settings are gone"));
      webhook = settings.choice(StackSettings.WEBHOOK);
      for (SupervisedPart part : parts) {
        part.keepRunning(settings, now());
      }
      // The `weft up` that would have noted this may have been interrupted.
      if (!settings.hasDatabases() && parts.stream().allMatch(SupervisedPart::isUp)) {
        settings.noteDatabases();
        settings.save();
      }
    }
    for (SupervisedPart part : parts) {
      part.probe(settings, now());
    }
  }

  /** On a thread of its own, so that a slow webhook delays no restart. */
  private void report() {
    Duration retry = Duration.ZERO;
    while (true) {
      List<Alarm> current = raised;
      try {
        if (webhook.isPresent() && now().compareTo(retry) >= 0) {
          alarms.tell(URI.create(webhook.orElseThrow()), current);
        }
      } catch (IOException | RuntimeException e) {
        // Messages of this kind can hold the address, which is often a secret.
        log("The webhook did not take an alarm: " + e.getClass().getSimpleName());
        retry = now().plus(WEBHOOK_RETRY);
      }
      try {
        alarms.save(current);
      } catch (IOException e) {
        log("Cannot store the alarms: " + IoErrors.cause(e));
      }
      try {
        Thread.sleep(ROUND);
      } catch (InterruptedException _) {
        return;
      }
    }
  }

  private Alarms.State earlierAlarms() {
    try {
      return Alarms.read(home);
    } catch (IOException e) {
      log("Starting without the earlier alarms: " + IoErrors.describe(e));
      return Alarms.State.EMPTY;
    }
  }

  private Duration now() {
    return Duration.ofNanos(System.nanoTime() - start);
  }

  private synchronized void log(String line) {
    if (line.equals(lastLine)) {
      return;
    }
    lastLine = line;
    String time =
        DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss")
            .format(LocalDateTime.now(ZoneId.systemDefault()));
    try {
      Files.writeString(
          home.resolve(LOG),
          time + " " + line + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException _) {
      // The disk is full, which is when the parts need this process most.
    }
  }
}
