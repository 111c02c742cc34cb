package weft.history.imports;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.model.RevisionId;

/**
 * The times of an imported changeset's deltas. A log does not say in which zone its s-files were
 * read, but each changeset has the time of one of its deltas, and that gives the offset.
 */
final class OwnTimes {
  private static final Duration WIDEST_ZONES = Duration.ofHours(26);
  private static final Duration ZONE_STEP = Duration.ofMinutes(15);

  private OwnTimes() {}

  /** Those that differ from the changeset's. The deltas' dates may have been read in any zone. */
  static Map<RevisionId, Instant> of(Instant changeset, Map<RevisionId, Instant> deltas) {
    List<Duration> shifts =
        deltas.values().stream()
            .sorted()
            .map(time -> Duration.between(seconds(time), changeset))
            .filter(OwnTimes::liesBetweenZones)
            .toList();
    Optional<Duration> shift =
        shifts.contains(Duration.ZERO) ? Optional.of(Duration.ZERO) : shifts.stream().findFirst();
    Map<RevisionId, Instant> own = new HashMap<>();
    shift.ifPresent(by -> deltas.forEach((id, time) -> own.put(id, seconds(time).plus(by))));
    own.values().removeIf(changeset::equals);
    return own;
  }

  private static boolean liesBetweenZones(Duration shift) {
    return shift.abs().compareTo(WIDEST_ZONES) <= 0
        && shift.toSeconds() % ZONE_STEP.toSeconds() == 0;
  }

  private static Instant seconds(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS);
  }
}
