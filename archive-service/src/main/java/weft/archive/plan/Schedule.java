package weft.archive.plan;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Optional;
import weft.protocol.Problem;

/** A cron expression in a time zone. */
final class Schedule {
  private final ExecutionTime times;
  private final ZoneId zone;

  /** Five fields, as in a crontab, or six with seconds first. */
  Schedule(String cron, ZoneId zone) {
    String[] fields = cron.strip().split("\\s+", -1);
    try {
      CronType type = fields.length == 6 ? CronType.SPRING53 : CronType.UNIX;
      times =
          ExecutionTime.forCron(
              new CronParser(CronDefinitionBuilder.instanceDefinitionFor(type))
                  .parse(String.join(" ", fields))
                  .validate());
    } catch (IllegalArgumentException e) {
      throw Problem.Kind.INVALID.because(
          "'"
              + cron
              + "' is not a schedule such as '0 2 * * *': "
              + (fields.length == 5 || fields.length == 6
                  ? e.getMessage()
                  : "it needs five fields, or six with seconds first"));
    }
    this.zone = zone;
    if (next(Instant.EPOCH).isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "'" + cron + "' names a date that never comes; 'off' switches the schedule off");
    }
  }

  /** Goes by the wall clock, so a time that summer time skips or repeats still comes once. */
  Optional<Instant> next(Instant after) {
    ZonedDateTime wall = LocalDateTime.ofInstant(after, zone).atZone(ZoneOffset.UTC);
    while (true) {
      Optional<ZonedDateTime> following = times.nextExecution(wall);
      Optional<Instant> instant =
          following.map(time -> time.toLocalDateTime().atZone(zone).toInstant());
      if (instant.isEmpty() || instant.get().isAfter(after)) {
        return instant;
      }
      wall = following.orElseThrow();
    }
  }
}
