package weft.embedded;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When one part is started again, and which alarms its deaths raise. Times count from any fixed
 * moment, so that setting the clock changes nothing.
 */
final class Restarts {
  private static final Duration FIRST_WAIT = Duration.ofSeconds(1);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

  /** After it has been ready for this long, the waits start over. */
  private static final Duration SETTLED = Duration.ofMinutes(1);

  private static final int MANY_DEATHS = 3;
  private static final Duration RECENT = Duration.ofHours(1);
  private static final Duration MENDED = Duration.ofMinutes(10);

  private final StackPart part;
  private final Path log;
  private final Deque<Duration> deaths = new ArrayDeque<>();
  private Duration wait = FIRST_WAIT;
  private Duration due = Duration.ZERO;
  private @Nullable Duration readySince;
  private @Nullable Alarm down;
  private @Nullable Alarm dying;

  /** {@code raised} are the alarms that an earlier supervisor left. */
  Restarts(StackPart part, Path log, List<Alarm> raised) {
    this.part = part;
    this.log = log;
    for (Alarm alarm : raised) {
      if (alarm.subject().equals(part.toString())) {
        switch (alarm.kind()) {
          case PART_DOWN -> down = alarm;
          case PART_KEEPS_DYING -> dying = alarm;
        }
      }
    }
  }

  void died(Duration now, String cause) {
    if (hasBeenReadyFor(SETTLED, now)) {
      wait = FIRST_WAIT;
    }
    readySince = null;
    due = now.plus(wait);
    wait = Collections.min(List.of(wait.multipliedBy(2), LONGEST_WAIT));
    deaths.add(now);
    deaths.removeIf(death -> now.minus(death).compareTo(RECENT) > 0);
    String action = "Read " + log + ", and " + part + ".previous.log beside it";
    // While it keeps dying, one alarm stands for all its deaths.
    if (dying == null) {
      down =
          new Alarm(
              Alarm.Kind.PART_DOWN,
              part.toString(),
              part + " died, and is being started again: " + cause,
              action);
    }
    if (dying != null || deaths.size() >= MANY_DEATHS) {
      dying =
          new Alarm(
              Alarm.Kind.PART_KEEPS_DYING,
              part.toString(),
              part + " keeps dying: " + cause,
              action
                  + ". This clears once it has stayed up for "
                  + MENDED.toMinutes()
                  + " minutes");
    }
  }

  void ready(Duration now) {
    if (readySince == null) {
      readySince = now;
    }
    down = null;
    if (hasBeenReadyFor(MENDED, now)) {
      dying = null;
    }
  }

  boolean wasReady() {
    return readySince != null;
  }

  boolean isDue(Duration now) {
    return now.compareTo(due) >= 0;
  }

  List<Alarm> alarms() {
    List<Alarm> alarms = new ArrayList<>();
    if (down != null) {
      alarms.add(down);
    }
    if (dying != null) {
      alarms.add(dying);
    }
    return alarms;
  }

  private boolean hasBeenReadyFor(Duration time, Duration now) {
    return readySince != null && now.minus(readySince).compareTo(time) >= 0;
  }
}
