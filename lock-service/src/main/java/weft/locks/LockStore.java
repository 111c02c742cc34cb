package weft.locks;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.events.Event;
import weft.protocol.events.LocksChanged;
import weft.protocol.locks.Lock;
import weft.protocol.locks.Seal;
import weft.protocol.locks.WorkspaceId;
import weft.service.database.Database;
import weft.service.events.Outbox;

/** The lock table. Each change is all or nothing. */
@Singleton
final class LockStore {
  private static final String TRUNK = "trunk";
  private static final String ONE_LOCK = " where project = ? and branch = ? and path_key = ?";

  private final Database database;

  LockStore(Database database) {
    this.database = database;
  }

  private record Row(Lock lock, @Nullable UUID sealedBy) {}

  /** The change to make once no other holder or seal is in the way. */
  private interface Change {
    List<Lock> apply(Handle sql, List<Lock> held, List<ProjectPath> free);
  }

  LockResult take(ProjectName project, Holder holder, List<ProjectPath> paths) {
    return change(
        project,
        holder,
        paths,
        null,
        (sql, held, free) -> {
          List<Lock> taken = insert(sql, project, holder, free, true);
          announce(sql, project, taken.size(), 0);
          return Stream.concat(held.stream(), taken.stream()).toList();
        });
  }

  LockResult release(ProjectName project, Holder holder, List<ProjectPath> paths) {
    return change(
        project,
        holder,
        paths,
        null,
        (sql, held, _) -> {
          held.forEach(
              lock ->
                  sql.execute(
                      "delete from edit_lock" + ONE_LOCK, project, TRUNK, key(lock.path())));
          announce(sql, project, 0, held.size());
          return held;
        });
  }

  LockResult seal(Seal seal) {
    Holder holder = new Holder(seal.user(), seal.workspace());
    return change(
        seal.project(),
        holder,
        seal.paths(),
        seal.checkin(),
        (sql, held, free) -> {
          insert(sql, seal.project(), holder, free, false);
          Instant now = Instant.now();
          try (PreparedBatch update =
              sql.prepareBatch("update edit_lock set sealed_by = ?, sealed_at = ?" + ONE_LOCK)) {
            seal.paths()
                .forEach(path -> update.add(seal.checkin(), now, seal.project(), TRUNK, key(path)));
            update.execute();
          }
          return held;
        });
  }

  /** Frees the locks that are sealed under this id, and no others. */
  void committed(UUID checkin) {
    unseal(
        checkin,
        (sql, project) ->
            announce(
                sql,
                project,
                0,
                sql.execute("delete from edit_lock where sealed_by = ?", checkin)));
  }

  /** Returns the locks that are sealed under this id to their holder. */
  void aborted(UUID checkin) {
    unseal(
        checkin,
        (sql, _) -> {
          sql.execute("delete from edit_lock where sealed_by = ? and not taken_by_edit", checkin);
          sql.execute(
              "update edit_lock set sealed_by = null, sealed_at = null where sealed_by = ?",
              checkin);
        });
  }

  List<UUID> sealedBefore(Instant time) {
    return database.read(
        sql ->
            sql.select(
                    "select distinct sealed_by from edit_lock where sealed_by is not null and sealed_at <= ?",
                    time)
                .map((row, _) -> Database.uuid(row, "sealed_by"))
                .list());
  }

  List<Lock> list(ProjectName project) {
    return database
        .read(
            sql ->
                sql.select("select * from edit_lock where project = ? and taken_by_edit", project)
                    .map((row, _) -> lock(row))
                    .list())
        .stream()
        .sorted(Comparator.comparing(Lock::path))
        .toList();
  }

  List<Lock> oldest(int limit) {
    return database.read(
        sql ->
            sql.select(
                    "select * from edit_lock where taken_by_edit order by since, path limit ?",
                    limit)
                .map((row, _) -> lock(row))
                .list());
  }

  private LockResult change(
      ProjectName project,
      Holder holder,
      List<ProjectPath> paths,
      @Nullable UUID ownSeal,
      Change change) {
    Map<String, ProjectPath> byKey = new LinkedHashMap<>();
    paths.forEach(path -> byKey.putIfAbsent(key(path), path));
    return database.write(
        sql -> {
          queueOn(sql, project);
          Set<UUID> seals = new HashSet<>();
          List<Lock> own = new ArrayList<>();
          List<Lock> others = new ArrayList<>();
          List<ProjectPath> free = new ArrayList<>();
          byKey.forEach(
              (key, path) -> {
                Row row = find(sql, project, key).orElse(null);
                if (row == null) {
                  free.add(path);
                } else if (row.sealedBy() != null && !row.sealedBy().equals(ownSeal)) {
                  seals.add(row.sealedBy());
                } else {
                  (holder.holds(row.lock()) ? own : others).add(row.lock());
                }
              });
          if (!others.isEmpty()) {
            return new LockResult.Held(others);
          }
          return seals.isEmpty()
              ? new LockResult.Done(change.apply(sql, own, free))
              : new LockResult.Sealed(seals);
        });
  }

  private void unseal(UUID checkin, BiConsumer<Handle, ProjectName> change) {
    database
        .read(
            sql ->
                sql.select("select project from edit_lock where sealed_by = ? limit 1", checkin)
                    .mapTo(String.class)
                    .findOne())
        .map(ProjectName::new)
        .ifPresent(
            project ->
                database.update(
                    sql -> {
                      queueOn(sql, project);
                      change.accept(sql, project);
                    }));
  }

  private static void queueOn(Handle sql, ProjectName project) {
    sql.execute(
        "insert into project (name) values (?) on conflict (name) do update set name = excluded.name",
        project);
  }

  private static Optional<Row> find(Handle sql, ProjectName project, String key) {
    return sql.select("select * from edit_lock" + ONE_LOCK, project, TRUNK, key)
        .map(
            (row, _) ->
                new Row(
                    lock(row),
                    row.getString("sealed_by") == null ? null : Database.uuid(row, "sealed_by")))
        .findOne();
  }

  private static List<Lock> insert(
      Handle sql, ProjectName project, Holder holder, List<ProjectPath> paths, boolean byEdit) {
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    WorkspaceId workspace = holder.workspace();
    try (PreparedBatch insert =
        sql.prepareBatch(
            """
        insert into edit_lock (project, branch, path_key, path, holder, workspace, workspace_label, since, taken_by_edit)
        values (?, ?, ?, ?, ?, ?, ?, ?, ?)""")) {
      paths.forEach(
          path ->
              insert.add(
                  project,
                  TRUNK,
                  key(path),
                  path,
                  holder.user(),
                  workspace.id(),
                  workspace.label(),
                  now,
                  byEdit));
      insert.execute();
    }
    return paths.stream()
        .map(path -> new Lock(project, path, holder.user(), workspace, now))
        .toList();
  }

  private static void announce(Handle sql, ProjectName project, int taken, int freed) {
    if (taken + freed > 0) {
      Outbox.add(sql, new LocksChanged(Event.VERSION, project, taken, freed));
    }
  }

  private static String key(ProjectPath path) {
    return Sha256.of(path.composed().getBytes(UTF_8));
  }

  private static Lock lock(ResultSet row) throws SQLException {
    return new Lock(
        new ProjectName(row.getString("project")),
        new ProjectPath(row.getString("path")),
        row.getString("holder"),
        new WorkspaceId(Database.uuid(row, "workspace"), row.getString("workspace_label")),
        Database.instant(row, "since"));
  }
}
