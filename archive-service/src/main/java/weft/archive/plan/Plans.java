package weft.archive.plan;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.archive.Plan;
import weft.service.database.Database;

/** The plans, and how far each one's schedule has been carried out. */
@Singleton
public final class Plans {
  private static final Duration CLAIMED_FOR = Duration.ofMinutes(10);

  /** Further than two replicas' clocks are apart. */
  private static final Duration WRONG_CLOCK = Duration.ofHours(1);

  private final Database database;
  private final String cron;
  private final Optional<String> zone;

  /** {@code cron} and {@code zone} are for plans that have none of their own. */
  public Plans(
      Database database,
      @ConfigProperty(name = "weft.archive.cron") String cron,
      @ConfigProperty(name = "weft.archive.timezone") Optional<String> zone) {
    this.database = database;
    this.cron = cron;
    this.zone = zone;
    try {
      scheduleOf(Plan.usual(Plan.DEFAULT));
    } catch (ProblemException e) {
      throw new IllegalArgumentException(
          (e.problem().detail().startsWith("'" + cron + "'")
                  ? "WEFT_ARCHIVE_CRON "
                  : "WEFT_ARCHIVE_TIMEZONE ")
              + e.getMessage());
    }
    database.update(
        sql ->
            sql.execute(
                "insert into plan (name, settings, tags_since, done_until) values (?, ?, ?, ?) on conflict do nothing",
                Plan.DEFAULT,
                Json.write(Plan.usual(Plan.DEFAULT)),
                Instant.now(),
                Instant.now()));
  }

  public SortedMap<String, Plan> byName() {
    return database
        .read(
            sql ->
                sql.select("select settings from plan")
                    .mapTo(String.class)
                    .map(json -> Json.parse(json, Plan.class))
                    .list())
        .stream()
        .collect(Collectors.toMap(Plan::name, plan -> plan, (first, _) -> first, TreeMap::new));
  }

  Plan require(String name) {
    return Optional.ofNullable(byName().get(name))
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "there is no plan " + name, ServerReason.NO_SUCH_PLAN));
  }

  /** A new schedule or tag pattern counts from now. */
  void save(Plan plan, Instant now) {
    scheduleOf(plan);
    if (plan.name().equals(Plan.DEFAULT) && !plan.projects().isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "the default plan takes every project that no other plan names, so it cannot name any",
          "make another plan for these");
    }
    Optional<Plan> old = Optional.ofNullable(byName().get(plan.name()));
    database.update(
        sql -> {
          sql.execute(
              "insert into plan (name, settings, tags_since, done_until) values (?, ?, ?, ?) on conflict (name) do update set settings = excluded.settings",
              plan.name(),
              Json.write(plan),
              now,
              now);
          if (old.filter(before -> !Objects.equals(before.tags(), plan.tags())).isPresent()) {
            sql.execute("update plan set tags_since = ? where name = ?", now, plan.name());
          }
          if (old.filter(
                  before ->
                      !Objects.equals(before.schedule(), plan.schedule())
                          || !Objects.equals(before.timezone(), plan.timezone()))
              .isPresent()) {
            sql.execute("update plan set done_until = ? where name = ?", now, plan.name());
          }
        });
  }

  void remove(String name) {
    if (require(name).name().equals(Plan.DEFAULT)) {
      throw Problem.Kind.CONFLICT.because(
          "the default plan cannot be removed", ServerReason.DEFAULT_PLAN);
    }
    database.update(sql -> sql.execute("delete from plan where name = ?", name));
  }

  /** A plan that named only a deleted project is removed, or it would take all the others. */
  void follow(ProjectName project, @Nullable ProjectName to) {
    for (Plan plan : byName().values()) {
      if (plan.projects().contains(project)) {
        List<ProjectName> named =
            plan.projects().stream()
                .flatMap(each -> Stream.ofNullable(each.equals(project) ? to : each))
                .toList();
        if (named.isEmpty()) {
          remove(plan.name());
        } else {
          save(plan.withProjects(named), Instant.now());
        }
      }
    }
  }

  List<Instant> nextRuns(Plan plan, Instant now, int count) {
    return scheduleOf(plan).stream()
        .flatMap(
            schedule ->
                Stream.iterate(
                        schedule.next(now),
                        Optional::isPresent,
                        time -> time.flatMap(schedule::next))
                    .limit(count))
        .map(Optional::orElseThrow)
        .toList();
  }

  Instant tagsSince(Plan plan) {
    return timeOf(plan, "tags_since");
  }

  /**
   * Runs each plan that is due. Times that passed during an outage make one run, and a run that
   * throws stays due.
   */
  void runDue(Instant now, Consumer<Plan> run) {
    Archiver.tryEach(
        byName().values(),
        plan -> {
          Instant doneUntil = doneUntil(plan, now);
          if (scheduleOf(plan)
                  .flatMap(schedule -> schedule.next(doneUntil))
                  .filter(due -> !due.isAfter(now))
                  .isPresent()
              && claim(plan, doneUntil, now)) {
            try {
              run.accept(plan);
            } catch (RuntimeException e) {
              database.update(
                  sql ->
                      sql.execute("update plan set claimed_until = 0 where name = ?", plan.name()));
              throw e;
            }
            database.update(
                sql -> {
                  sql.execute(
                      "update plan set done_until = ?, claimed_until = 0 where name = ?",
                      now,
                      plan.name());
                  sql.execute(
                      "insert into night (day) values (?) on conflict do nothing",
                      LocalDate.ofInstant(now, ZoneOffset.UTC).toString());
                });
          }
        });
  }

  /** A run under a clock that was ahead must not stop the schedule until that date comes. */
  private Instant doneUntil(Plan plan, Instant now) {
    if (timeOf(plan, "done_until").isAfter(now.plus(WRONG_CLOCK))
        || timeOf(plan, "claimed_until").isAfter(now.plus(WRONG_CLOCK))) {
      database.update(
          sql -> {
            sql.execute(
                "update plan set done_until = ?, claimed_until = 0 where name = ?",
                now,
                plan.name());
            sql.execute(
                "update plan set tags_since = ? where name = ? and tags_since > ?",
                now,
                plan.name(),
                now);
          });
    }
    return timeOf(plan, "done_until");
  }

  /** Only one replica gets a run. If it dies, another takes over. */
  private boolean claim(Plan plan, Instant doneUntil, Instant now) {
    return database.write(
            sql ->
                sql.execute(
                    "update plan set claimed_until = ? where name = ? and done_until = ? and claimed_until < ?",
                    now.plus(CLAIMED_FOR),
                    plan.name(),
                    doneUntil,
                    now))
        == 1;
  }

  /** The days, in UTC, on which any schedule ran. */
  public Set<LocalDate> runsSince(LocalDate first) {
    return database.read(
        sql ->
            sql.select("select day from night where day >= ?", first.toString())
                .mapTo(String.class)
                .map(LocalDate::parse)
                .set());
  }

  private Instant timeOf(Plan plan, String column) {
    return database
        .read(
            sql ->
                sql.select("select * from plan where name = ?", plan.name())
                    .map((row, _) -> Database.instant(row, column))
                    .findOne())
        .orElseGet(Instant::now);
  }

  private Optional<Schedule> scheduleOf(Plan plan) {
    ZoneId in =
        Optional.ofNullable(plan.timezone())
            .or(() -> zone)
            .map(Plans::zoneNamed)
            .orElseGet(ZoneId::systemDefault);
    return Optional.of(requireNonNullElse(plan.schedule(), cron))
        .filter(times -> !times.strip().equalsIgnoreCase("off"))
        .map(times -> new Schedule(times, in));
  }

  private static ZoneId zoneNamed(String name) {
    try {
      return ZoneId.of(
          ZoneId.getAvailableZoneIds().stream()
              .filter(name.strip()::equalsIgnoreCase)
              .findFirst()
              .orElse(name.strip()));
    } catch (DateTimeException e) {
      throw Problem.Kind.INVALID.because("'" + name + "' is not a time zone such as Europe/Berlin");
    }
  }
}
