package weft.gateway.api;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jdbi.v3.core.Handle;
import weft.client.HistoryClient;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Project;
import weft.service.Chore;
import weft.service.Peers;
import weft.service.database.Database;

/**
 * Takes a rename or a deletion to every service. History-service decides it. A row written before
 * that lets the others follow even if the gateway or one of them stops in between.
 */
@Singleton
final class NameChanges {
  private static final Logger LOG = Logger.getLogger(NameChanges.class);
  private static final DateTimeFormatter SECOND =
      DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss").withZone(ZoneOffset.UTC);
  private static final int ROOM_FOR_OLD_NAME = 40;

  private final Database database;
  private final Peers peers;
  private final Chore chore =
      new Chore("finishing renames and deletions", Duration.ofSeconds(10), this::finishAll);

  private record Change(ProjectName project, ProjectName newName, boolean deleted, Instant begun) {}

  NameChanges(Database database, Peers peers) {
    this.database = database;
    this.peers = peers;
  }

  Project rename(ProjectName project, ProjectName to, String user) {
    finish(to);
    HistoryClient history =
        new HistoryClient(peers.history().endpoint().onBehalfOf(user).withTimeout(Relay.LONG));
    run(new Change(project, to, false, Instant.now()), () -> history.renameHistory(project, to));
    return history.project(to);
  }

  /** Returns what the catalogue calls it from now on, since its name is free for another. */
  ProjectName delete(ProjectName project) {
    Instant now = Instant.now();
    ProjectName inCatalogue =
        new ProjectName(
            project.value().substring(0, Math.min(project.value().length(), ROOM_FOR_OLD_NAME))
                + ".deleted-"
                + SECOND.format(now));
    run(
        new Change(project, inCatalogue, true, now),
        () -> peers.history().withTimeout(Relay.LONG).deleteHistory(project));
    return inCatalogue;
  }

  Optional<ProjectName> presentNameOf(ProjectName former) {
    return database
        .read(
            sql ->
                sql.select("select project from former_name where name = ?", former)
                    .mapTo(String.class)
                    .findOne())
        .map(ProjectName::new);
  }

  /** Before a name is used again, so that no role or lock passes to the new project. */
  void finish(ProjectName name) {
    pending("project = ? or new_name = ?", name, name).forEach(this::finish);
  }

  private void run(Change change, Runnable decide) {
    finish(change.project);
    peers.history().project(change.project);
    peers.locks().holders(change.project);
    peers.archive().requireNoPendingArchive(change.project);
    // A row that stands may be that of a change which is still running.
    if (database.write(
            sql ->
                sql.execute(
                    "insert into name_change (project, new_name, deleted, begun) values (?, ?, ?, ?) on conflict (project) do update set begun = excluded.begun where name_change.deleted = excluded.deleted and (name_change.deleted or name_change.new_name = excluded.new_name)",
                    change.project,
                    change.newName,
                    change.deleted,
                    change.begun))
        == 0) {
      throw Problem.Kind.CONFLICT.because(
          "another rename or deletion of " + change.project + " has begun",
          "repeat that one, or wait six hours");
    }
    try {
      decide.run();
    } catch (ProblemException e) {
      if (e.problem().status() < 500 && exists(change.project)) {
        database.update(sql -> forget(sql, change));
      }
      throw e;
    }
    finish(change.project);
  }

  private void finishAll() {
    for (Change change : pending("true")) {
      try {
        finish(change);
      } catch (ProblemException e) {
        LOG.warnf(
            "the other services have yet to follow %s to %s: %s",
            change.project, change.newName, e.getMessage());
      }
    }
  }

  private synchronized void finish(Change change) {
    if (pending("project = ?", change.project).isEmpty()) {
      return;
    }
    if (exists(change.project)) {
      if (change.begun.plus(Relay.LONG).isBefore(Instant.now())) {
        database.update(sql -> forget(sql, change));
      }
      return;
    }
    peers
        .locks()
        .withTimeout(Relay.LONG)
        .moveLocks(change.project, change.deleted ? null : change.newName);
    peers
        .archive()
        .withTimeout(Relay.LONG)
        .moveArchives(change.project, change.newName, change.deleted);
    database.update(
        sql -> {
          if (forget(sql, change)) {
            follow(sql, change);
          }
        });
  }

  private static void follow(Handle sql, Change change) {
    for (String table : List.of("account_role", "folder_role", "webhook", "former_name")) {
      if (change.deleted) {
        sql.execute("delete from " + table + " where project = ?", change.project);
      } else {
        sql.execute("delete from " + table + " where project = ?", change.newName);
        sql.execute(
            "update " + table + " set project = ? where project = ?",
            change.newName,
            change.project);
      }
    }
    if (!change.deleted) {
      sql.execute("delete from former_name where name = project or name = ?", change.project);
      sql.execute(
          "insert into former_name (name, project) values (?, ?)", change.project, change.newName);
    }
  }

  private static boolean forget(Handle sql, Change change) {
    return sql.execute("delete from name_change where project = ?", change.project) == 1;
  }

  private boolean exists(ProjectName name) {
    return peers.history().allProjects().stream().anyMatch(project -> project.name().equals(name));
  }

  private List<Change> pending(String condition, Object... values) {
    return database.read(
        sql ->
            sql.select("select * from name_change where " + condition, values)
                .map(
                    (row, _) ->
                        new Change(
                            new ProjectName(row.getString("project")),
                            new ProjectName(row.getString("new_name")),
                            row.getBoolean("deleted"),
                            Database.instant(row, "begun")))
                .list());
  }

  void start(@Observes StartupEvent event) {
    chore.start();
  }

  void stop(@Observes ShutdownEvent event) {
    chore.stop();
  }
}
