package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.ServerReason;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscContents;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Plan;
import weft.protocol.archive.Volume;
import weft.service.database.Database;

/** The discs: where each is, what its readings say, and whether it is still needed. */
@Singleton
public final class Discs {
  private final Database database;

  /** A drive that found errors on a disc that another then read without any. */
  public record Misreading(String agent, String drive, String disc) {}

  public Discs(Database database) {
    this.database = database;
  }

  public Disc require(String name) {
    return database.read(sql -> DiscRows.require(sql, name));
  }

  public DiscContents contents(String name) {
    return database.read(
        sql -> {
          Disc disc = DiscRows.require(sql, name);
          return new DiscContents(
              disc,
              disc.images().stream()
                  .map(
                      image -> {
                        ArchiveJob job =
                            Catalogue.job(
                                    sql,
                                    UUID.fromString(
                                        sql.select(
                                                "select job from volume where name = ?",
                                                image.volume())
                                            .mapTo(String.class)
                                            .first()))
                                .orElseThrow();
                        List<String> data =
                            job.volumes().stream()
                                .filter(volume -> !volume.parity())
                                .map(Volume::name)
                                .toList();
                        return new DiscContents.Part(
                            image,
                            data.contains(image.volume())
                                ? "disc "
                                    + (data.indexOf(image.volume()) + 1)
                                    + " of "
                                    + data.size()
                                : "parity disc for " + data.size(),
                            job);
                      })
                  .toList());
        });
  }

  /** Newest first. */
  public List<Disc> page(@Nullable String before, int limit) {
    return database.read(
        sql ->
            before == null
                ? DiscRows.select(sql, "true order by written desc, name desc limit ?", limit)
                : DiscRows.select(
                    sql,
                    "(written, name) < (?, ?) order by written desc, name desc limit ?",
                    DiscRows.require(sql, before).written(),
                    before,
                    limit));
  }

  /** The first few of those that a person may have to do something about, failing ones first. */
  public List<Disc> noteworthy(Scope scope, int limit) {
    return database.read(
        sql ->
            DiscRows.select(
                sql,
                "retired is null and not missing and (health <> 'GOOD' or due or not needed or (shelf is null and not simulated and not appendable)) and (copy_number > 0 or (health <> 'GOOD' and needed)) and "
                    + within(scope)
                    + " order by health = 'GOOD', not due, not needed, written limit "
                    + limit,
                scope.values().toArray()));
  }

  /** Where the needed copies were that are missing, newest first. */
  public List<String> missing(Scope scope) {
    return database.read(
        sql ->
            sql.select(
                    "select location from disc where retired is null and missing and needed and "
                        + within(scope)
                        + " order by written desc",
                    scope.values().toArray())
                .mapTo(String.class)
                .list());
  }

  /** A condition on a disc, which takes the scope's values. */
  private static String within(Scope scope) {
    return scope.coversAll()
        ? "true"
        : "exists (select 1 from image i join volume v on v.name = i.volume join job_project p on p.job = v.job where i.disc = disc.name and "
            + scope.condition("p.project")
            + ")";
  }

  public List<ProjectName> projectsOn(String disc) {
    return database.read(
        sql ->
            sql.select(
                    "select distinct p.project from image i join volume v on v.name = i.volume join job_project p on p.job = v.job where i.disc = ? order by 1",
                    disc)
                .mapTo(String.class)
                .map(ProjectName::new)
                .filter(project -> !project.isTeam())
                .list());
  }

  public VolumeCopies volumeCopies() {
    return database.read(VolumeCopies::read);
  }

  /** A drive is not asked to confirm its own doubt. */
  public List<Disc> dueFor(String agent, String drive) {
    return database
        .read(
            sql ->
                DiscRows.select(
                    sql,
                    "retired is null and copy_number > 0 and (due or health = 'SUSPECT') order by checked"))
        .stream()
        .filter(
            disc ->
                disc.due()
                    || doubts(disc).stream()
                        .noneMatch(
                            doubt -> doubt.agent().equals(agent) && doubt.drive().equals(drive)))
        .toList();
  }

  public List<Disc> dueIn(String store) {
    return database.read(
        sql ->
            DiscRows.select(
                sql,
                "retired is null and due and not missing and copy_number = 0 and store = ? order by written desc limit 10",
                store));
  }

  public List<Misreading> misreadings() {
    return database.read(
        sql ->
            sql.select("select * from misreading order by agent, drive")
                .map(
                    (row, _) ->
                        new Misreading(
                            row.getString("agent"), row.getString("drive"), row.getString("disc")))
                .list());
  }

  public Disc askForReading(String name) {
    return database.write(
        sql -> {
          if (DiscRows.lock(sql, name).retired() != null) {
            throw Problem.Kind.CONFLICT.because(
                "disc " + name + " is retired", ServerReason.DISC_RETIRED);
          }
          sql.execute("update disc set due = true where name = ?", name);
          return DiscRows.require(sql, name);
        });
  }

  public Disc shelve(String name, String shelf) {
    return database.write(
        sql -> {
          DiscRows.lock(sql, name);
          sql.execute("update disc set shelf = ? where name = ?", shelf.strip(), name);
          return DiscRows.require(sql, name);
        });
  }

  public void record(String name, DiscReading reading) {
    database.update(sql -> record(sql, name, reading));
  }

  /**
   * One clean reading proves the disc; errors count against it once two drives have found some. A
   * remote copy has no drive to doubt.
   */
  static void record(Handle sql, String name, DiscReading reading) {
    Disc before = DiscRows.lock(sql, name);
    if (sql.execute(
            "insert into reading (id, disc, number, reading) select ?, ?, count(*) + 1, ? from reading where disc = ? on conflict do nothing",
            reading.id(),
            name,
            Json.write(reading),
            name)
        == 0) {
      return;
    }
    List<DiscReading> doubts = doubts(DiscRows.require(sql, name));
    boolean readable =
        doubts.isEmpty()
            || doubts.stream()
                .collect(Collectors.toMap(Discs::driveOf, doubt -> doubt, (latest, _) -> latest))
                .values()
                .stream()
                .anyMatch(doubt -> doubt.lost() == 0);
    Disc.Condition condition =
        doubts.isEmpty()
            ? Disc.Condition.GOOD
            : doubts.stream().map(Discs::driveOf).distinct().count() == 1
                    && !before.inRemoteStore()
                    && (before.condition() == Disc.Condition.GOOD
                        || before.condition() == Disc.Condition.SUSPECT)
                ? Disc.Condition.SUSPECT
                : readable ? Disc.Condition.WORN : Disc.Condition.DAMAGED;
    sql.execute(
        "update disc set health = ?, readable = ?, checked = ?, due = false, appendable = appendable and ? where name = ?",
        condition,
        readable,
        reading.time(),
        doubts.isEmpty(),
        name);
    if (doubts.isEmpty()) {
      sql.execute(
          "delete from misreading where agent = ? and drive = ? and disc = ?",
          reading.agent(),
          reading.drive(),
          name);
      doubts(before).stream()
          .filter(doubt -> !before.inRemoteStore() && !driveOf(doubt).equals(driveOf(reading)))
          .forEach(
              doubt ->
                  sql.execute(
                      "insert into misreading (agent, drive, disc) values (?, ?, ?) on conflict do nothing",
                      doubt.agent(),
                      doubt.drive(),
                      name));
    }
  }

  public Disc markLost(String name) {
    return database.write(
        sql -> {
          DiscRows.lock(sql, name);
          sql.execute(
              "update disc set health = 'LOST', readable = false, appendable = false, due = false where name = ?",
              name);
          return DiscRows.require(sql, name);
        });
  }

  public Disc retire(String name, Map<String, Plan> plans, Instant now) {
    return database.write(
        sql -> {
          // No archive is queued meanwhile, so none can take this disc as its base.
          Jobs.holdQueue(sql);
          Disc disc = DiscRows.lock(sql, name);
          if (disc.retired() != null) {
            return disc;
          } else if (disc.condition() == Disc.Condition.SUSPECT) {
            throw Problem.Kind.CONFLICT.because(
                "only one drive has found errors on "
                    + name
                    + ", and the fault may be that drive's",
                "load the disc into another agent's drive; if there is none, add --lost");
          } else if (needed(sql, retention(sql, plans, now)).contains(name)) {
            throw Problem.Kind.CONFLICT.because(
                "a retained archive needs " + name,
                disc.condition() == Disc.Condition.GOOD
                    ? "wait for its plan's retention to end; if the disc is gone, add --lost"
                    : "retire it once its fresh copy is verified");
          }
          DiscRows.retire(sql, name, now);
          return DiscRows.require(sql, name);
        });
  }

  /** Notes which discs are needed, and which of those are due to be read again. */
  public Retention review(Map<String, Plan> plans, Instant now) {
    return database.write(
        sql -> {
          Retention retention = retention(sql, plans, now);
          Set<String> needed = needed(sql, retention);
          sql
              .select("select name, needed from disc where retired is null")
              .map((row, _) -> Map.entry(row.getString("name"), row.getBoolean("needed")))
              .list()
              .stream()
              .filter(disc -> disc.getValue() != needed.contains(disc.getKey()))
              .forEach(
                  disc ->
                      sql.execute(
                          "update disc set needed = ? where name = ?",
                          !disc.getValue(),
                          disc.getKey()));
          for (String plan :
              sql.select("select distinct plan from disc").mapTo(String.class).list()) {
            int days = plans.getOrDefault(plan, Plan.usual(plan)).checkDays();
            sql.execute(
                "update disc set due = true where plan = ? and not due and needed and health <> 'LOST' and (checked < ? or checked > ?)",
                plan,
                days == 0 ? Instant.EPOCH : now.minus(Duration.ofDays(days)),
                // Or a reading under a clock that ran far ahead would put the next one off.
                now.plus(Duration.ofDays(days == 0 ? 1_000_000 : days)));
          }
          return retention;
        });
  }

  static Set<String> needed(Handle sql, Retention retention) {
    return sql
        .select("select i.volume, d.* from image i join disc d on d.name = i.disc")
        .map(
            (row, _) ->
                Map.entry(
                    row.getString("name"),
                    retention.needs(row.getString("volume"), DiscRows.isGood(row))))
        .list()
        .stream()
        .filter(Map.Entry::getValue)
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  static Retention retention(Handle sql, Map<String, Plan> plans, Instant now) {
    return new Retention(
        ArchivedProject.select(sql, "true").list(),
        plans,
        VolumeCopies.read(sql),
        Destinations.read(sql),
        now);
  }

  /** The readings with errors since the last clean one, newest first. */
  private static List<DiscReading> doubts(Disc disc) {
    return disc.readings().stream().takeWhile(reading -> reading.damaged() > 0).toList();
  }

  private static List<String> driveOf(DiscReading reading) {
    return List.of(reading.agent(), reading.drive());
  }
}
