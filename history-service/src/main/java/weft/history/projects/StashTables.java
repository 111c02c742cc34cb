package weft.history.projects;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import weft.history.objects.StoredObject;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.TreeEntry;
import weft.protocol.FolderScope;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.history.Stash;
import weft.service.database.Database;

/** Queries on the stashes of one project that lie wholly in some folders. */
public record StashTables(Handle sql, ProjectName project, FolderScope readable) {
  /** More than a request can have files. */
  private static final int FILES_PER_STASH = 1_000_000;

  /** The history under which a stashed content is fetched. */
  public static long historyOf(long stash, int ordinal) {
    return -(stash * FILES_PER_STASH + ordinal);
  }

  /** Newest first. */
  public List<Stash> page(long before, int limit) {
    return select("s.number < ?", before, limit);
  }

  public Optional<Stash> withId(UUID id) {
    return select("s.id = ?", id, 1).stream().findFirst();
  }

  public Stash require(long number) {
    return select("s.number = ?", number, 1).stream()
        .findFirst()
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    project + " has no stash " + number, ServerReason.NO_SUCH_STASH));
  }

  /** Of a stash that {@link #require} has found. */
  public List<Stash.File> files(long number, int from, int most) {
    return sql.select(
            "select entries from stash_file where project = ? and stash = ? and ordinal >= ? order by ordinal limit ?",
            project,
            number,
            from,
            most)
        .mapTo(String.class)
        .map(json -> Json.parse(json, Stash.File.class))
        .list();
  }

  Optional<StoredRevision> revision(RevisionId id) {
    long number = require(-id.history() / FILES_PER_STASH).number();
    return sql.select(
            "select f.*, (select l.list_sha256 from large_content l where l.project = f.project and l.sha256 = f.large) as range_list from stash_file f where f.project = ? and f.stash = ? and f.ordinal = ? and f.object_sha256 is not null",
            project,
            number,
            (int) (-id.history() % FILES_PER_STASH))
        .map(
            (row, _) -> {
              TreeEntry file =
                  requireNonNull(Json.parse(row.getString("entries"), Stash.File.class).after());
              return new StoredRevision(
                  new Part(
                      id.history(),
                      1,
                      file.path(),
                      new StoredObject(row.getString("object_sha256"), row.getLong("object_size"))),
                  file.sid(),
                  file.sha256(),
                  file.size(),
                  file.text(),
                  row.getString("range_list"));
            })
        .findOne()
        .filter(found -> found.sid().equals(id.sid()));
  }

  private List<Stash> select(String condition, Object value, int limit) {
    return sql.select(
            "select * from stash s where s.project = ? and "
                + condition
                + (readable.coversAll()
                    ? ""
                    : " and not exists (select 1 from stash_file f where f.project = s.project and f.stash = s.number and not ("
                        + Folders.condition(readable, "f.path")
                        + " and "
                        + Folders.condition(readable, "f.from_path")
                        + "))")
                + " order by s.number desc limit "
                + limit,
            Stream.of(List.of(project, value), Folders.values(readable), Folders.values(readable))
                .flatMap(List::stream)
                .toArray())
        .map(
            (row, _) ->
                new Stash(
                    row.getLong("number"),
                    new RefName(row.getString("branch")),
                    row.getString("author"),
                    Database.instant(row, "made"),
                    row.getString("comment"),
                    row.getInt("files")))
        .list();
  }
}
