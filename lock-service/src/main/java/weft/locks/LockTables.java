package weft.locks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.FolderScope;
import weft.protocol.events.Event;
import weft.protocol.events.LocksChanged;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockNews;
import weft.protocol.locks.LockTarget;
import weft.protocol.locks.WorkspaceId;
import weft.service.database.Batches;
import weft.service.database.Database;
import weft.service.events.Outbox;

/** The SQL of one project's locks and their record, on the caller's connection. */
final class LockTables {
  /** A lock that its holder has not asked for in this time is shown as idle. */
  static final Duration IDLE = Duration.ofDays(3);

  private static final int PER_QUERY = 500;
  private static final String LOCK_COLUMNS =
      "project, number, branch, path_key, path, reach, holder, workspace, workspace_label, since, renewed, taken_from, taken_because";

  private final Handle sql;
  private final ProjectName project;
  private final Instant now;

  LockTables(Handle sql, ProjectName project, Instant now) {
    this.sql = sql;
    this.project = project;
    this.now = now.truncatedTo(ChronoUnit.MILLIS);
  }

  /**
   * Waits for other changes to this project's locks, and keeps them out until the transaction ends.
   */
  LockTables queued() {
    sql.execute(
        "insert into project (name, last_lock, last_ended) values (?, 0, 0) on conflict (name) do update set name = excluded.name",
        project);
    return this;
  }

  /** For each target, the rows that it meets. */
  SequencedMap<LockTarget, List<LockRow>> meeting(RefName branch, List<LockTarget> targets) {
    Set<String> seen = new HashSet<>();
    Map<Object, Object> values = new HashMap<>();
    SequencedMap<LockTarget, List<LockRow>> met = new LinkedHashMap<>();
    for (List<LockTarget> some :
        targets.stream()
            .filter(target -> seen.add(target.path().composed()))
            .gather(Gatherers.windowFixed(PER_QUERY))
            .toList()) {

      Map<String, List<LockRow>> byKey =
          among("path_key", some.stream().map(target -> key(target.path())))
              .collect(Collectors.groupingBy(row -> key(row.lock().path())));
      Map<Long, List<LockRow>> byHistory =
          among("history", some.stream().map(LockTarget::history).filter(history -> history != 0))
              .collect(Collectors.groupingBy(LockRow::history));
      for (LockTarget target : some) {
        met.put(
            target,
            Stream.of(
                    byKey.getOrDefault(key(target.path()), List.of()),
                    byHistory.getOrDefault(target.history(), List.of()))
                .flatMap(List::stream)
                .distinct()
                .filter(row -> row.meets(branch, target))
                .map(row -> row.sharing(values, target.path()))
                .toList());
      }
    }
    return met;
  }

  private Stream<LockRow> among(String column, Stream<?> values) {
    return values
        .distinct()
        .gather(Gatherers.windowFixed(PER_QUERY))
        .flatMap(
            some ->
                rows(
                    "project = ? and "
                        + column
                        + " in ("
                        + String.join(",", Collections.nCopies(some.size(), "?"))
                        + ")",
                    Stream.concat(Stream.of(project), some.stream()).toArray())
                    .stream());
  }

  static List<ProjectName> projectsOf(Handle sql, List<UUID> checkins) {
    return sql.select(
            "select distinct project from edit_lock where " + sealedByAny(checkins),
            checkins.toArray())
        .map((row, _) -> new ProjectName(row.getString("project")))
        .list();
  }

  List<LockRow> heldBy(String user) {
    return rows("project = ? and holder = ? order by number", project, user);
  }

  List<LockRow> sealedBy(List<UUID> checkins) {
    return rows(sealedHere(checkins), andProject(checkins));
  }

  private static String sealedByAny(List<UUID> checkins) {
    return "sealed_by in (?" + ",?".repeat(checkins.size() - 1) + ")";
  }

  /** As a bare column, the project would make SQLite read all of its locks. */
  private static String sealedHere(List<UUID> checkins) {
    return sealedByAny(checkins) + " and project || '' = ?";
  }

  private Object[] andProject(List<UUID> checkins) {
    return Stream.concat(checkins.stream(), Stream.of(project)).toArray();
  }

  List<String> holders(FolderScope readable) {
    return sql.select(
            "select distinct holder from edit_lock where project = ? and " + within(readable),
            withFolders(readable, project))
        .mapTo(String.class)
        .list();
  }

  /** A condition on a lock's path, which takes the last values of {@link #withFolders}. */
  private static String within(FolderScope readable) {
    return readable.coversAll()
        ? "true"
        : "(false"
            + " or substr(path || '/', 1, length(?)) = ?".repeat(readable.folders().size())
            + ")";
  }

  private static Object[] withFolders(FolderScope readable, Object... first) {
    return Stream.concat(
            Stream.of(first),
            readable.folders().stream().flatMap(folder -> Stream.of(folder + "/", folder + "/")))
        .toArray();
  }

  List<Lock> page(FolderScope readable, long after, int limit) {
    return rows(
            "project = ? and taken_by_edit and number > ? and "
                + within(readable)
                + " order by number limit "
                + limit,
            withFolders(readable, project, after))
        .stream()
        .map(LockRow::lock)
        .toList();
  }

  List<EndedLock> record(LockStore.RecordFilter filter, long before, int limit) {
    List<Object> values = new ArrayList<>(List.of(project, before));
    StringBuilder query =
        new StringBuilder("select * from ended_lock where project = ? and ended < ?");
    BiConsumer<String, @Nullable Object> narrow =
        (column, value) -> {
          if (value != null) {
            query.append(" and ").append(column).append(" = ?");
            values.add(value);
          }
        };
    narrow.accept("path_key", filter.path() == null ? null : key(filter.path()));
    narrow.accept("workspace", filter.workspace());
    narrow.accept("how", filter.end() == null ? null : filter.end().name());
    return sql.select(
            query + " and " + within(filter.readable()) + " order by ended desc limit " + limit,
            withFolders(filter.readable(), values.toArray()))
        .map((row, _) -> ended(row))
        .list();
  }

  /** The ended ones are read first, so that each of them is among the taken ones too. */
  LockNews news(long afterTaken, long afterEnded, int limit) {
    List<EndedLock> ended =
        sql.select(
                "select * from ended_lock where project = ? and ended > ? order by ended limit ?",
                project,
                afterEnded,
                limit)
            .map((row, _) -> ended(row))
            .list();
    // One statement, since a lock moves from the one table to the other.
    List<Lock> taken =
        sql.select(
                "select "
                    + LOCK_COLUMNS
                    + " from edit_lock where project = ? and taken_by_edit and number > ? union all select "
                    + LOCK_COLUMNS
                    + " from ended_lock where project = ? and number > ? order by number limit ?",
                project,
                afterTaken,
                project,
                afterTaken,
                limit)
            .map((row, _) -> lock(row, now))
            .list();
    return sql.select("select * from project where name = ?", project)
        .map(
            (row, _) ->
                new LockNews(taken, ended, row.getLong("last_lock"), row.getLong("last_ended")))
        .findOne()
        .orElse(new LockNews(List.of(), List.of(), 0, 0));
  }

  private static EndedLock ended(ResultSet row) throws SQLException {
    return new EndedLock(
        row.getLong("ended"),
        lock(row, Database.instant(row, "until")),
        Database.instant(row, "until"),
        EndedLock.End.valueOf(row.getString("how")),
        takeover(row, "taken_by", "taker_reason"));
  }

  /**
   * {@code takeovers} says for each target whom it was taken from. With a seal, the rows are only
   * that.
   */
  List<Lock> insert(
      Holder holder,
      List<LockTarget> targets,
      Map<LockTarget, Lock.Takeover> takeovers,
      @Nullable UUID seal) {
    long first = count("last_lock", targets.size());
    List<Lock> locks = new ArrayList<>();
    Batches.run(
        sql,
        "insert into edit_lock ("
            + LOCK_COLUMNS
            + ", history, taken_by_edit, sealed_by, sealed_at) values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        targets,
        (insert, target) -> {
          Lock.Takeover takeover = takeovers.get(target);
          long number = first + locks.size();
          locks.add(
              new Lock(
                  project,
                  number,
                  holder.branch(),
                  target.path(),
                  target.reach(),
                  holder.user(),
                  holder.workspace(),
                  now,
                  false,
                  takeover));
          insert.add(
              project,
              number,
              holder.branch(),
              key(target.path()),
              target.path(),
              target.reach().name(),
              holder.user(),
              holder.workspace().id(),
              holder.workspace().label(),
              now,
              now,
              takeover == null ? null : takeover.user(),
              takeover == null ? null : takeover.reason(),
              target.history(),
              seal == null,
              seal,
              now);
        });
    return locks;
  }

  /** Stores each lock's reach, and ends its idleness. */
  void renew(List<Lock> locks) {
    batch(
        "update edit_lock set renewed = ?, reach = ? where project = ? and number = ?",
        locks,
        (update, lock) -> update.add(now, lock.reach().name(), project, lock.number()));
  }

  void seal(List<Lock> locks, UUID checkin) {
    batch(
        "update edit_lock set sealed_by = ?, sealed_at = ? where project = ? and number = ?",
        locks,
        (update, lock) -> update.add(checkin, now, project, lock.number()));
  }

  /** Moves locks to the record. */
  void end(List<Lock> locks, EndedLock.End end, Lock.@Nullable Takeover taker) {
    AtomicLong next = new AtomicLong(count("last_ended", locks.size()));
    batch(
        "insert into ended_lock ("
            + LOCK_COLUMNS
            + ", ended, until, how, taken_by, taker_reason) select "
            + LOCK_COLUMNS
            + ", ?, ?, ?, ?, ? from edit_lock where project = ? and number = ?",
        locks,
        (insert, lock) ->
            insert.add(
                next.getAndIncrement(),
                now,
                end.name(),
                taker == null ? null : taker.user(),
                taker == null ? null : taker.reason(),
                project,
                lock.number()));
    batch(
        "delete from edit_lock where project = ? and number = ?",
        locks,
        (delete, lock) -> delete.add(project, lock.number()));
  }

  /** Returns the edit locks to their holder, and drops the rows that were only the seal. */
  void unseal(List<UUID> checkins) {
    sql.execute(
        "delete from edit_lock where not taken_by_edit and " + sealedHere(checkins),
        andProject(checkins));
    sql.execute(
        "update edit_lock set sealed_by = null where " + sealedHere(checkins),
        andProject(checkins));
  }

  void announce(int taken, int freed) {
    if (taken + freed > 0) {
      Outbox.add(sql, new LocksChanged(Event.VERSION, project, taken, freed));
    }
  }

  /** Sets aside that many numbers, and returns the first. */
  private long count(String counter, int numbers) {
    return numbers == 0
        ? 0
        : sql.select(
                    "update project set "
                        + counter
                        + " = "
                        + counter
                        + " + ? where name = ? returning "
                        + counter,
                    numbers,
                    project)
                .mapTo(Long.class)
                .one()
            - numbers
            + 1;
  }

  private void batch(String statement, List<Lock> locks, BiConsumer<Batches.Rows, Lock> bind) {
    Batches.run(sql, statement, locks, bind);
  }

  private List<LockRow> rows(String condition, Object... values) {
    return sql.select("select * from edit_lock where " + condition, values)
        .map(
            (row, _) ->
                new LockRow(
                    lock(row, now),
                    row.getLong("history"),
                    row.getBoolean("taken_by_edit"),
                    row.getString("sealed_by") == null ? null : Database.uuid(row, "sealed_by")))
        .list();
  }

  static Lock lock(ResultSet row, Instant asOf) throws SQLException {
    return new Lock(
        new ProjectName(row.getString("project")),
        row.getLong("number"),
        new RefName(row.getString("branch")),
        new ProjectPath(row.getString("path")),
        Lock.Reach.valueOf(row.getString("reach")),
        row.getString("holder"),
        new WorkspaceId(Database.uuid(row, "workspace"), row.getString("workspace_label")),
        Database.instant(row, "since"),
        Database.instant(row, "renewed").plus(IDLE).isBefore(asOf),
        takeover(row, "taken_from", "taken_because"));
  }

  private static Lock.@Nullable Takeover takeover(ResultSet row, String user, String reason)
      throws SQLException {
    return row.getString(user) == null
        ? null
        : new Lock.Takeover(row.getString(user), row.getString(reason));
  }

  private static String key(ProjectPath path) {
    return Sha256.of(path.composed().getBytes(UTF_8));
  }
}
