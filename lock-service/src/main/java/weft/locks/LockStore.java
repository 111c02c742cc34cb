package weft.locks;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.FolderScope;
import weft.protocol.Scope;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockNews;
import weft.protocol.locks.LockTarget;
import weft.protocol.locks.Seal;
import weft.service.database.Batches;
import weft.service.database.Database;
import weft.service.store.Dump;

/** The locks. Each change is all or nothing. */
@Singleton
final class LockStore {
  private final Database database;
  private final InstantSource clock;

  @Inject
  LockStore(Database database) {
    this(database, InstantSource.system());
  }

  LockStore(Database database, InstantSource clock) {
    this.database = database;
    this.clock = clock;
  }

  /** Each that is given narrows the record. */
  record RecordFilter(
      FolderScope readable,
      @Nullable ProjectPath path,
      @Nullable UUID workspace,
      EndedLock.@Nullable End end) {}

  /**
   * What a request finds: its holder's own locks, others' that are in its way, and seals to settle.
   */
  private record Survey(
      SequencedMap<LockTarget, Lock> own,
      List<LockTarget> missing,
      SequencedMap<Lock, LockTarget> inTheWay,
      Set<UUID> seals) {
    static Survey of(
        LockTables tables,
        Holder holder,
        List<LockTarget> targets,
        @Nullable UUID ownSeal,
        boolean shares) {
      Survey survey =
          new Survey(
              new LinkedHashMap<>(), new ArrayList<>(), new LinkedHashMap<>(), new HashSet<>());
      tables
          .meeting(holder.branch(), targets)
          .forEach(
              (target, rows) -> {
                for (LockRow row : rows) {
                  if (row.sealedBy() != null && !row.sealedBy().equals(ownSeal)) {
                    survey.seals.add(row.sealedBy());
                  } else if (holder.owns(row.lock())
                      && row.lock().branch().equals(holder.branch())) {
                    survey.own.put(target, row.lock());
                  } else if ((!shares || !row.leavesRoomFor(target))
                      // An import seals one file on each branch that it changes.
                      && !(row.sealedBy() != null && holder.owns(row.lock()))) {
                    survey.inTheWay.put(row.lock(), target);
                  }
                }
                if (!survey.own.containsKey(target)) {
                  survey.missing.add(target);
                }
              });
      return survey;
    }

    LockResult unless(boolean blocked, Supplier<List<Lock>> change) {
      if (blocked && !inTheWay.isEmpty()) {
        return new LockResult.Held(List.copyOf(inTheWay.keySet()));
      }
      return seals.isEmpty() ? new LockResult.Done(change.get()) : new LockResult.Sealed(seals);
    }
  }

  /**
   * With a reason, it takes the files from all other holders, joint ones too. A sealed lock is
   * never taken.
   */
  LockResult take(Holder holder, List<LockTarget> targets, @Nullable String reason) {
    return write(
        holder.project(),
        tables -> {
          Survey survey = Survey.of(tables, holder, targets, null, reason == null);
          return survey.unless(
              reason == null,
              () -> {
                Map<LockTarget, Lock.Takeover> takeovers = new HashMap<>();
                if (reason != null) {
                  survey
                      .inTheWay()
                      .forEach(
                          (lock, target) ->
                              takeovers.put(target, new Lock.Takeover(lock.user(), reason)));
                  tables.end(
                      List.copyOf(survey.inTheWay().keySet()),
                      EndedLock.End.TAKEN,
                      new Lock.Takeover(holder.user(), reason));
                }
                List<Lock> renewed =
                    survey.own().entrySet().stream()
                        .map(own -> widened(own.getValue(), own.getKey().reach()))
                        .toList();
                tables.renew(renewed);
                List<Lock> taken = tables.insert(holder, survey.missing(), takeovers, null);
                tables.announce(taken.size(), survey.inTheWay().size());
                return Stream.concat(renewed.stream(), taken.stream()).toList();
              });
        });
  }

  /** Refuses if a path is another's alone, so that nobody takes it for freed. */
  LockResult release(Holder holder, List<ProjectPath> paths) {
    return write(
        holder.project(),
        tables -> {
          Survey survey =
              Survey.of(
                  tables,
                  holder,
                  paths.stream().map(path -> new LockTarget(path, 0, Lock.Reach.JOINT)).toList(),
                  null,
                  true);
          return survey.unless(
              true,
              () -> {
                List<Lock> own = List.copyOf(survey.own().values());
                tables.end(own, EndedLock.End.RELEASED, null);
                tables.announce(0, own.size());
                return own;
              });
        });
  }

  /** Ends all of a user's locks, once none of them is sealed. */
  LockResult evict(ProjectName project, String user, Lock.Takeover by) {
    return write(
        project,
        tables -> {
          List<LockRow> rows = tables.heldBy(user);
          Set<UUID> seals = new HashSet<>();
          rows.forEach(row -> Optional.ofNullable(row.sealedBy()).ifPresent(seals::add));
          if (!seals.isEmpty()) {
            return new LockResult.Sealed(seals);
          }
          List<Lock> locks = rows.stream().map(LockRow::lock).toList();
          tables.end(locks, EndedLock.End.TAKEN, by);
          tables.announce(0, locks.size());
          return new LockResult.Done(locks);
        });
  }

  LockNews news(ProjectName project, long taken, long ended, int limit) {
    return database.read(
        sql -> new LockTables(sql, project, clock.instant()).news(taken, ended, limit));
  }

  List<String> holders(ProjectName project, FolderScope readable) {
    return database.read(sql -> new LockTables(sql, project, clock.instant()).holders(readable));
  }

  List<Lock> meeting(ProjectName project, RefName branch, List<LockTarget> targets) {
    return database
        .read(sql -> new LockTables(sql, project, clock.instant()).meeting(branch, targets))
        .values()
        .stream()
        .flatMap(List::stream)
        .filter(LockRow::byEdit)
        .map(LockRow::lock)
        .distinct()
        .toList();
  }

  /**
   * A sealed lock is about to be freed, and the record of ended ones is no reason for an archive.
   */
  void dump(boolean heldOnly, Scope scope, OutputStream out) throws IOException {
    // A project's name needs no escaping.
    String names =
        scope.values().stream()
            .map(name -> ", '" + name + "'")
            .collect(Collectors.joining("", " in (''", ")"));
    UnaryOperator<String> within =
        table ->
            scope.coversAll() ? "true" : (table.equals("project") ? "name" : "project") + names;
    try (Dump dump =
        Dump.of(
            database,
            heldOnly
                ? new Dump.Selection(
                    table ->
                        table.equals("edit_lock")
                            ? "sealed_by is null and " + within.apply(table)
                            : "false",
                    Map.of("edit_lock.renewed", "null"))
                : new Dump.Selection(within, Map.of()))) {
      dump.writeTo(out);
    }
  }

  /** Gives a project's locks and their record to another name, or deletes them. */
  void move(ProjectName project, @Nullable ProjectName to) {
    if (to == null) {
      Batches.delete(database, _ -> {}, "edit_lock", "project, number", "project = ?", project);
      Batches.delete(database, _ -> {}, "ended_lock", "project, ended", "project = ?", project);
    } else {
      database.update(
          sql ->
              sql.execute(
                  "insert into project (name, last_lock, last_ended) select ?, last_lock, last_ended from project where name = ? on conflict (name) do update set last_lock = project.last_lock + excluded.last_lock, last_ended = project.last_ended + excluded.last_ended",
                  to,
                  project));
      Batches.moveProject(database, "edit_lock", "number", project, to);
      Batches.moveProject(database, "ended_lock", "ended", project, to);
    }
    database.update(sql -> sql.execute("delete from project where name = ?", project));
  }

  LockResult seal(Seal seal) {
    Holder holder = new Holder(seal.project(), seal.branch(), seal.user(), seal.workspace());
    return write(
        seal.project(),
        tables -> {
          Survey survey = Survey.of(tables, holder, seal.targets(), seal.checkin(), true);
          return survey.unless(
              true,
              () -> {
                List<Lock> own = List.copyOf(survey.own().values());
                tables.seal(own, seal.checkin());
                tables.insert(holder, survey.missing(), Map.of(), seal.checkin());
                return own;
              });
        });
  }

  /** Frees the locks that are sealed under this id, and no others. */
  void committed(UUID checkin) {
    committed(List.of(checkin));
  }

  /** The same for a few hundred ids, in one transaction for each project. */
  void committed(List<UUID> checkins) {
    unseal(
        checkins,
        tables -> {
          List<LockRow> sealed = tables.sealedBy(checkins);
          tables.end(
              sealed.stream().filter(LockRow::byEdit).map(LockRow::lock).toList(),
              EndedLock.End.CHECKED_IN,
              null);
          tables.announce(0, sealed.size());
        });
  }

  /** Returns the locks that are sealed under this id to their holder. */
  void aborted(UUID checkin) {
    unseal(List.of(checkin), _ -> {});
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

  List<Lock> page(ProjectName project, FolderScope readable, long after, int limit) {
    return database.read(
        sql -> new LockTables(sql, project, clock.instant()).page(readable, after, limit));
  }

  List<EndedLock> record(ProjectName project, RecordFilter filter, long before, int limit) {
    return database.read(
        sql -> new LockTables(sql, project, clock.instant()).record(filter, before, limit));
  }

  List<Lock> oldest(Scope scope, int limit) {
    return database.read(
        sql ->
            sql.select(
                    "select * from edit_lock where taken_by_edit and "
                        + scope.condition("project")
                        + " order by since, path limit "
                        + limit,
                    scope.values().toArray())
                .map((row, _) -> LockTables.lock(row, clock.instant()))
                .list());
  }

  private void unseal(List<UUID> checkins, Consumer<LockTables> first) {
    for (ProjectName project : database.read(sql -> LockTables.projectsOf(sql, checkins))) {
      write(
          project,
          tables -> {
            first.accept(tables);
            tables.unseal(checkins);
            return project;
          });
    }
  }

  private <T> T write(ProjectName project, Function<LockTables, T> change) {
    return database.write(
        sql -> change.apply(new LockTables(sql, project, clock.instant()).queued()));
  }

  private static Lock widened(Lock lock, Lock.Reach wanted) {
    return new Lock(
        lock.project(),
        lock.number(),
        lock.branch(),
        lock.path(),
        Collections.max(List.of(lock.reach(), wanted)),
        lock.user(),
        lock.workspace(),
        lock.since(),
        false,
        lock.takeover());
  }
}
