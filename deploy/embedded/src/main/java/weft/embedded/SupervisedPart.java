package weft.embedded;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;

/** Keeps one part running. */
final class SupervisedPart {
  private static final Duration PROBE_PERIOD = Duration.ofSeconds(10);

  /** A JVM that is nearly out of memory can collect garbage for ever, and never end. */
  private static final Duration FROZEN = Duration.ofMinutes(5);

  private final StackPart part;
  private final Starter starter;
  private final Processes processes;
  private final Restarts restarts;
  private final Consumer<String> log;

  /** Null if {@code weft up} started it. */
  private @Nullable Process child;

  private @Nullable ProcessHandle running;
  private @Nullable Duration silentSince;
  private Duration probed = Duration.ZERO;
  private boolean frozen;

  SupervisedPart(StackPart part, Starter starter, List<Alarm> raised, Consumer<String> log) {
    this.part = part;
    this.starter = starter;
    this.log = log;
    processes = starter.processes();
    restarts = new Restarts(part, processes.log(part), raised);
  }

  /** Starts it if it is not running, and its wait is over. The caller has the {@link StackLock}. */
  void keepRunning(StackSettings settings, Duration now) throws IOException {
    Optional<ProcessHandle> found =
        child != null && child.isAlive() ? Optional.of(child.toHandle()) : processes.find(part);
    if (found.isPresent()) {
      if (!found.get().equals(running)) {
        silentSince = null;
        running = found.get();
        child = child != null && child.isAlive() ? child : null;
      }
    } else if (processes.forget(part) || running != null) {
      died(now, causeOfDeath());
    } else if (restarts.isDue(now)) {
      try {
        child = starter.start(part, settings);
        running = child.toHandle();
        log.accept("Started " + part);
      } catch (IOException e) {
        died(now, "it could not be started: " + IoErrors.describe(e));
        var _ = processes.forget(part);
      }
    }
  }

  /** Notes when it is ready, and kills it once it has been silent for long. */
  void probe(StackSettings settings, Duration now) throws StackException {
    if (running == null || (isUp() && now.minus(probed).compareTo(PROBE_PERIOD) < 0)) {
      return;
    }
    probed = now;
    Readiness.Answer answer = Readiness.probe(part, settings.port(part.toString()));
    if (answer == Readiness.Answer.READY) {
      restarts.ready(now);
    }
    if (answer != Readiness.Answer.NONE) {
      silentSince = null;
    } else if (silentSince == null) {
      silentSince = now;
    } else if (now.minus(silentSince).compareTo(isUp() ? FROZEN : Readiness.LIMIT) > 0) {
      frozen = true;
      running.destroyForcibly();
    }
  }

  /** Whether it has been ready since its last death. */
  boolean isUp() {
    return restarts.wasReady();
  }

  List<Alarm> alarms() {
    return restarts.alarms();
  }

  private String causeOfDeath() {
    return frozen
        ? "it had stopped answering"
        : Readiness.causeOfDeath(
            processes.log(part),
            child == null ? OptionalInt.empty() : OptionalInt.of(child.exitValue()));
  }

  private void died(Duration now, String cause) {
    child = null;
    running = null;
    frozen = false;
    silentSince = null;
    restarts.died(now, cause);
    log.accept(part + " died: " + cause);
  }
}
