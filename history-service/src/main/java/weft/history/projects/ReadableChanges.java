package weft.history.projects;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.FolderScope;
import weft.service.database.Database;

/** A changeset as a user sees it who reads only some folders. */
record ReadableChanges(Database database, ProjectName project, FolderScope readable) {
  /** A condition on {@code file_change f}, which takes {@link #values}. */
  static String condition(FolderScope readable) {
    return "("
        + Folders.condition(readable, "f.path")
        + " or "
        + Folders.condition(readable, "f.from_path")
        + ")";
  }

  static List<byte[]> values(FolderScope readable) {
    return Collections.nCopies(2, Folders.values(readable)).stream().flatMap(List::stream).toList();
  }

  /** What was said of a changeset may name any of its files, so it is shown only with them all. */
  Changeset heading(Changeset whole) {
    if (readable.coversAll()) {
      return whole;
    }
    int touching = count(whole, condition(readable));
    boolean all = touching > 0 && touching == whole.files() && liesWithin(whole);
    return new Changeset(
        whole.number(),
        whole.digest(),
        whole.branch(),
        whole.author(),
        whole.time(),
        all ? whole.comment() : "",
        whole.link(),
        whole.source(),
        all ? whole.correction() : null,
        all ? whole.mrs() : List.of(),
        touching,
        List.of(),
        touching > 0);
  }

  /** A file that moves into the folders is added, and one that moves out is deleted. */
  Changeset.Change change(long number, Changeset.Change change) {
    ProjectPath from = change.from();
    if (from == null || (readable.holds(from) && readable.holds(change.entry().path()))) {
      return change;
    }
    return readable.holds(from)
        ? new Changeset.Change(
            Changeset.Kind.DELETE,
            database.read(
                sql ->
                    new ProjectTables(sql, project)
                        .tree(
                            sql.select(
                                    "select branch from changeset where project = ? and number = ?",
                                    project,
                                    number)
                                .map((row, _) -> new RefName(row.getString("branch")))
                                .one(),
                            number - 1)
                        .require(from)),
            null)
        : new Changeset.Change(Changeset.Kind.ADD, change.entry(), null);
  }

  private boolean liesWithin(Changeset changeset) {
    return database.read(
        sql -> new ProjectTables(sql, project).liesWithin(changeset.number(), readable));
  }

  private int count(Changeset changeset, String condition) {
    return database.read(
        sql ->
            sql.select(
                    "select count(*) from file_change f where f.project = ? and f.changeset = ? and "
                        + condition,
                    Stream.concat(Stream.of(project, changeset.number()), values(readable).stream())
                        .toArray())
                .mapTo(Integer.class)
                .one());
  }
}
