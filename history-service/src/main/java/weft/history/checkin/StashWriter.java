package weft.history.checkin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectReader;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.history.projects.StashTables;
import weft.history.projects.StoredRevision;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RevisionId;
import weft.model.TreeEntry;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.accounts.Rights;
import weft.protocol.history.Checkin;
import weft.protocol.history.Stash;
import weft.service.database.Batches;
import weft.service.database.Database;

/** Stores what a check-in would, beside the history. Each new content gets an s-file of its own. */
@Singleton
final class StashWriter {
  private static final int MOST_PER_USER = 1000;

  private final Database database;
  private final ObjectStore objects;

  StashWriter(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
  }

  /** {@code content} is set if {@code after} is a new one, which has no history yet. */
  private record Draft(
      @Nullable TreeEntry before, @Nullable TreeEntry after, @Nullable StoredRevision content) {}

  Stash add(ProjectName project, String user, Rights rights, InputStream body) throws IOException {
    try (Lease lease = objects.lease()) {
      Upload upload = Upload.receive(project, user, rights, body, lease);
      Checkin work = upload.checkin();
      if (work.merge() != null) {
        throw Problem.Kind.INVALID.because(
            "a merge cannot be put aside", "check it in, or give it up");
      }
      ProjectReader reader = new ProjectReader(database, project, rights.readable());
      reader.read(tables -> tables.positions().tip(work.branchOrTrunk()));
      DeltaWriter writer = new DeltaWriter(database, upload, lease, Instant.now());
      List<Draft> drafts = new ArrayList<>();
      for (Checkin.NewContent file : work.files()) {
        drafts.add(draft(reader, writer, file));
      }
      for (Checkin.Removal removal : work.removed()) {
        drafts.add(
            new Draft(
                reader.read(tables -> tables.entryOf(removal.path(), removal.base())), null, null));
      }
      requireEachOnce(drafts.stream().map(Draft::before));
      requireEachOnce(drafts.stream().map(Draft::after));
      drafts.sort(
          Comparator.comparing(
              draft -> Changeset.Change.between(draft.before, draft.after).entry().path()));
      lease.publish();
      return database.write(sql -> record(sql, upload, drafts));
    }
  }

  private static Draft draft(ProjectReader reader, DeltaWriter writer, Checkin.NewContent file)
      throws IOException {
    RevisionId startId = file.base() == null ? file.origin() : file.base();
    TreeEntry start =
        startId == null
            ? null
            : reader.read(
                tables -> tables.entryOf(requireNonNullElse(file.from(), file.path()), startId));
    TreeEntry before = file.base() == null ? null : start;
    if (start != null && start.sha256().equals(file.sha256())) {
      return new Draft(
          before,
          reader
              .read(tables -> tables.requireRevision(start.revision()))
              .at(file.path(), file.mode()),
          null);
    }
    StoredRevision content = writer.startHistory(file).revision();
    return new Draft(before, content.at(file.path(), file.mode()), content);
  }

  private static void requireEachOnce(Stream<@Nullable TreeEntry> files) {
    Set<ProjectPath> seen = new HashSet<>();
    files.forEach(
        file -> {
          if (file != null && !seen.add(file.path())) {
            throw Problem.Kind.INVALID.because(file.path() + " is in the stash twice");
          }
        });
  }

  private static Stash record(Handle sql, Upload upload, List<Draft> drafts) {
    ProjectName project = upload.project();
    Checkin work = upload.checkin();
    new ProjectTables(sql, project).lockOpenHead();
    StashTables stashes = new StashTables(sql, project, upload.rights().readable());
    Optional<Stash> earlier = stashes.withId(work.id());
    if (earlier.isPresent()) {
      return earlier.get();
    }
    if (sql.select(
                "select count(*) from stash where project = ? and author = ?",
                project,
                upload.user())
            .mapTo(Integer.class)
            .one()
        >= MOST_PER_USER) {
      throw Problem.Kind.TOO_LARGE.because(
          "a user can have 1,000 stashes in a project", "drop some");
    }
    long number =
        sql.select(
                "update project set last_stash = last_stash + 1 where name = ? returning last_stash",
                project)
            .mapTo(Long.class)
            .one();
    sql.execute(
        "insert into stash (project, number, id, branch, author, made, comment, files) values (?, ?, ?, ?, ?, ?, ?, ?)",
        project,
        number,
        work.id(),
        work.branchOrTrunk(),
        upload.user(),
        Instant.now(),
        work.comment(),
        drafts.size());
    drafts.stream()
        .map(Draft::content)
        .filter(content -> content != null && content.rangeList() != null)
        .forEach(new ProjectWriter(sql, project)::keepLargeContent);
    Batches.run(
        sql,
        "insert into stash_file (project, stash, ordinal, path, from_path, entries, object_sha256, object_size, large) values (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        IntStream.range(0, drafts.size()).boxed().toList(),
        (insert, ordinal) -> {
          Draft draft = drafts.get(ordinal);
          StoredRevision content = draft.content;
          TreeEntry after = draft.after;
          Stash.File file =
              new Stash.File(
                  draft.before,
                  content == null || after == null
                      ? after
                      : new TreeEntry(
                          after.path(),
                          StashTables.historyOf(number, ordinal),
                          after.sid(),
                          after.mode(),
                          after.sha256(),
                          after.size(),
                          after.text()));
          ProjectPath path = file.change().entry().path();
          insert.add(
              project,
              number,
              ordinal,
              path.value().getBytes(UTF_8),
              requireNonNullElse(file.change().from(), path).value().getBytes(UTF_8),
              Json.write(file),
              content == null ? null : content.part().object().sha256(),
              content == null ? null : content.part().object().size(),
              content == null || content.rangeList() == null ? null : content.sha256());
        });
    return stashes.require(number);
  }
}
