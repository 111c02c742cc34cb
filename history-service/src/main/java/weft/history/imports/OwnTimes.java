package weft.history.imports;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the true times of an imported changeset's deltas. A log does not say in which zone its
 * s-files were read, but each changeset has the time of one of its deltas, and that gives the
 * offset.
 */
final class OwnTimes {
  private static final Duration WIDEST_ZONES = Duration.ofHours(26);
  private static final Duration ZONE_STEP = Duration.ofMinutes(15);

  private final Instant changeset;
  private @Nullable Instant first;
  private boolean differ;
  private @Nullable Duration offset;

  /** What turns the dates of one changeset's deltas into their times. */
  record Shift(Instant changeset, long seconds) {
    /** Null if it is the changeset's. */
    @Nullable Instant timeOf(Instant delta) {
      Instant time = delta.truncatedTo(ChronoUnit.SECONDS).plusSeconds(seconds);
      return time.equals(changeset) ? null : time;
    }
  }

  OwnTimes(Instant changeset) {
    this.changeset = changeset;
  }

  /** Its date may have been read in any zone. */
  void add(Instant delta) {
    Instant time = delta.truncatedTo(ChronoUnit.SECONDS);
    first = requireNonNullElse(first, time);
    differ |= !time.equals(first);
    Duration found = Duration.between(time, changeset);
    // No offset at all is the likeliest, and after that the earliest delta's.
    if (found.abs().compareTo(WIDEST_ZONES) <= 0
        && found.toSeconds() % ZONE_STEP.toSeconds() == 0
        && (offset == null
            || found.isZero()
            || (!offset.isZero() && found.compareTo(offset) > 0))) {
      offset = found;
    }
  }

  /** Empty if all deltas have the changeset's time, or none gives the offset. */
  Optional<Shift> shift() {
    return differ && offset != null
        ? Optional.of(new Shift(changeset, offset.toSeconds()))
        : Optional.empty();
  }
}
