package weft.history.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Project;
import weft.service.database.Batches;
import weft.service.database.Database;

/** Renames and deletes projects, in short transactions, so that other projects' check-ins go on. */
@Singleton
final class ProjectNames {
  /** They have no foreign key to the project, and few rows. */
  private static final List<String> LOOSE =
      List.of(
          "large_content",
          "large_pack",
          "pack",
          "stash",
          "stash_file",
          "store_damage",
          "store_audit");

  private final Database database;

  ProjectNames(Database database) {
    this.database = database;
  }

  /**
   * Copies the rows to a hidden project. One transaction then shows that and hides the old one,
   * unless a changeset has come meanwhile.
   */
  Project rename(ProjectName old, ProjectName name, String user) {
    Project head = database.read(sql -> new ProjectTables(sql, old).head());
    requireNoImport(name);
    HiddenProject copy =
        HiddenProject.create(database, name, UUID.nameUUIDFromBytes(old.value().getBytes(UTF_8)));
    HiddenProject original = new HiddenProject(database, old);
    try {
      deleteChunks(name);
      copy.copyFrom(old);
      database.update(
          sql -> {
            if (!new ProjectTables(sql, old).lockHead().equals(head)) {
              throw Problem.Kind.OUTDATED.because(
                  old + " got a changeset while it was being renamed",
                  "nothing was renamed; close the project, rename it, and reopen it");
            }
            copy.takePlaceOf(sql, old);
            original.hide(sql);
            for (String table : LOOSE) {
              sql.execute("delete from " + table + " where project = ?", name);
              sql.execute("update " + table + " set project = ? where project = ?", name, old);
            }
            sql.execute("update snapshot set project = ? where project = ?", name, old);
            new ProjectWriter(sql, name)
                .commit(
                    new Project(name, head.changeset(), head.digest()),
                    new Changeset.Heading(
                        RefName.TRUNK,
                        user,
                        Instant.now(),
                        "Rename the project from " + old + " to " + name,
                        null),
                    List.of(),
                    null);
          });
    } catch (ProblemException e) {
      copy.delete();
      throw e;
    }
    Batches.moveProject(database, "chunk", "sha256", old, name);
    original.delete();
    return database.read(sql -> new ProjectTables(sql, name).head());
  }

  /**
   * Its objects are then garbage. If this is cut short, a background job deletes the other rows.
   */
  void delete(ProjectName name) {
    HiddenProject project = new HiddenProject(database, name);
    database.update(
        sql -> {
          new ProjectTables(sql, name).lockHead();
          project.hide(sql);
          sql.execute("update snapshot set state = 'RELEASED' where project = ?", name);
          LOOSE.forEach(table -> sql.execute("delete from " + table + " where project = ?", name));
        });
    deleteChunks(name);
    project.delete();
  }

  private void deleteChunks(ProjectName name) {
    Batches.delete(database, _ -> {}, "chunk", "project, sha256", "project = ?", name);
    Batches.delete(
        database, _ -> {}, "upload_proof", "project, account, sha256", "project = ?", name);
  }

  /** Its chunks wait under that name. */
  private void requireNoImport(ProjectName name) {
    if (database
        .read(
            sql ->
                sql.select(
                        "select 1 from import_session where project = ? and resumable and not repeated limit 1",
                        name)
                    .mapTo(Integer.class)
                    .findOne())
        .isPresent()) {
      throw Problem.Kind.CONFLICT.because(
          "an import into " + name + " has begun",
          "choose another name; an import that gets no request for three days is given up");
    }
  }
}
