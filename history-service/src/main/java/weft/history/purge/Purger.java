package weft.history.purge;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.objects.StoredObject;
import weft.history.projects.Contents;
import weft.history.projects.Part;
import weft.history.projects.Positions;
import weft.history.projects.ProjectReader;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.history.projects.SFiles;
import weft.history.projects.StoredRevision;
import weft.history.revisions.RevisionGraph;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.FolderScope;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.operations.Purge;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.edit.Reweaving;
import weft.sccs.tree.Purged;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** Purges revisions of one file. Their s-files are woven anew, and a changeset records it. */
@Singleton
public final class Purger {
  private static final int MOST_COPIES = 100;

  private final Database database;
  private final ObjectStore objects;

  public Purger(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
  }

  public Purge run(ProjectName project, String user, Purge.Request request, boolean confirmed)
      throws IOException {
    RequestMemory.keep(RequestMemory.SLOW_QUERY);
    try (Lease lease = objects.lease()) {
      ProjectReader reader = new ProjectReader(database, project, FolderScope.ALL);
      long history = database.read(sql -> historyOf(sql, project, request));
      List<StoredRevision> all =
          reader.read(tables -> tables.revisions(history)).stream()
              .map(ProjectTables.Made::revision)
              .toList();
      List<StoredRevision> doomed =
          request.sids().stream().distinct().map(sid -> require(all, request.path(), sid)).toList();
      Set<Sid> sids = doomed.stream().map(StoredRevision::sid).collect(Collectors.toSet());
      reader.read(tables -> requireNoTip(tables, history, sids));
      SharedLines shared =
          SharedLines.of(new RevisionGraph(reader, history, lease).newestFirst(), all, sids, lease);
      List<String> copies = database.read(sql -> copiesOf(sql, project, doomed));
      Long changeset = confirmed ? purge(project, user, request, doomed, lease) : null;
      return new Purge(
          request.path(),
          doomed.stream().map(StoredRevision::sid).toList(),
          changeset,
          shared.lines(),
          shared.sharing(),
          copies);
    }
  }

  /** A file that was deleted or renamed is found by the path that it had. */
  private static long historyOf(Handle sql, ProjectName project, Purge.Request request) {
    ProjectTables tables = new ProjectTables(sql, project);
    Optional<TreeEntry> there =
        tables.tree(tables.positions().resolve(request.at())).entry(request.path());
    List<Long> found =
        request.at() != null && there.isPresent()
            ? List.of(there.get().history())
            : sql.select(
                    "select distinct history from file_change where project = ? and path = ?",
                    project,
                    request.path().value().getBytes(UTF_8))
                .mapTo(Long.class)
                .list();
    if (found.isEmpty()) {
      throw Problem.Kind.NOT_FOUND.because(
          project + " has never had a file " + request.path(), "check the path");
    } else if (found.size() > 1) {
      throw Problem.Kind.INVALID.because(
          found.size() + " files have had the path " + request.path(),
          "name a changeset at which the one that you mean had it");
    }
    return found.getFirst();
  }

  private static StoredRevision require(List<StoredRevision> all, ProjectPath path, Sid sid) {
    StoredRevision found =
        all.stream()
            .filter(each -> each.sid().equals(sid))
            .findFirst()
            .orElseThrow(
                () ->
                    Problem.Kind.NOT_FOUND.because(
                        path + " has no revision " + sid, ServerReason.NO_SUCH_REVISION));
    if (Purged.is(found.sha256())) {
      throw Problem.Kind.CONFLICT.because(
          "revision " + sid + " of " + path + " is purged already", "leave it out");
    }
    return found;
  }

  /** Or the branch's next build would get the notice in place of the file. */
  private static boolean requireNoTip(ProjectTables tables, long history, Set<Sid> sids) {
    Positions positions = tables.positions();
    Stream.concat(
            Stream.of(RefName.TRUNK),
            positions.branches().stream().filter(ref -> !ref.closed()).map(Ref::name))
        .forEach(
            branch ->
                tables
                    .tree(positions.tip(branch))
                    .ofHistory(history)
                    .filter(tip -> sids.contains(tip.sid()))
                    .ifPresent(
                        tip -> {
                          throw Problem.Kind.CONFLICT.because(
                              "revision "
                                  + tip.sid()
                                  + " is what "
                                  + branch
                                  + " now has as "
                                  + tip.path(),
                              "first check in a revision without that content there, or delete the file"
                                  + (branch.equals(RefName.TRUNK) ? "" : ", or close the branch"));
                        }));
    return true;
  }

  private static List<String> copiesOf(
      Handle sql, ProjectName project, List<StoredRevision> doomed) {
    Set<RevisionId> own =
        doomed.stream()
            .map(each -> new RevisionId(each.part().history(), each.sid()))
            .collect(Collectors.toSet());
    List<String> digests = doomed.stream().map(StoredRevision::sha256).distinct().toList();
    List<String> copies = new ArrayList<>();
    sql.select(
            "select r.history, r.sid, s.origin from revision r cross join sfile s where r.project = ? and s.project = r.project and s.history = r.history and s.part = r.part and r.sha256 in (?"
                + ", ?".repeat(digests.size() - 1)
                + ")",
            Stream.concat(Stream.of(project), digests.stream()).toArray())
        .map(
            (row, _) ->
                Map.entry(
                    new RevisionId(row.getLong("history"), Sid.parse(row.getString("sid"))),
                    row.getString("origin")))
        .forEach(
            each -> {
              if (!own.contains(each.getKey()) && copies.size() < MOST_COPIES) {
                copies.add(each.getValue() + " " + each.getKey().sid());
              }
            });
    for (String sha256 : digests) {
      sql.select(
              "select distinct stash from stash_file where project = ? and object_sha256 is not null and entries like ?",
              project,
              "%" + sha256 + "%")
          .mapTo(Long.class)
          .forEach(number -> copies.add("stash " + number));
    }
    return copies.stream().distinct().toList();
  }

  private long purge(
      ProjectName project,
      String user,
      Purge.Request request,
      List<StoredRevision> doomed,
      Lease lease)
      throws IOException {
    Map<Part, StoredObject> rewoven = new HashMap<>();
    Set<Sid> sids = doomed.stream().map(StoredRevision::sid).collect(Collectors.toSet());
    for (StoredRevision revision : doomed) {
      if (!rewoven.containsKey(revision.part())) {
        rewoven.put(revision.part(), lease.stage(reweave(revision, sids, lease)));
      }
    }
    lease.publish();
    long history = doomed.getFirst().part().history();
    return database.write(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, project);
          Project head = tables.lockHead();
          requireNoTip(tables, history, sids);
          ProjectWriter writer = new ProjectWriter(sql, project);
          rewoven.forEach(
              (part, object) -> {
                if (!writer.swap(part, object)) {
                  throw Problem.Kind.OUTDATED.because(
                      "someone checked " + request.path() + " in meanwhile, and nothing was purged",
                      "run it again");
                }
              });
          long number = head.changeset() + 1;
          List<Changeset.Change> changes = new ArrayList<>();
          for (StoredRevision revision : doomed) {
            RevisionId id = new RevisionId(history, revision.sid());
            writer.markPurged(id, number, new Fingerprint(revision.sha256(), revision.size()));
            changes.add(
                new Changeset.Change(
                    Changeset.Kind.PURGE,
                    tables.requireRevision(id).at(request.path(), Mode.FILE),
                    null));
          }
          writer.commit(
              head,
              new Changeset.Heading(RefName.TRUNK, user, Instant.now(), request.reason(), null),
              changes,
              null);
          // Archive-service then takes them again, and releases these.
          sql.execute("update snapshot set damaged = true where project = ?", project);
          sql.execute(
              "insert into store_purge (project, changeset) values (?, ?)", project, number);
          return number;
        });
  }

  /** Refuses unless each revision then comes back as it should. */
  private static Path reweave(StoredRevision revision, Set<Sid> sids, Lease lease)
      throws IOException {
    SFile old = Contents.checkedSFile(revision, lease);
    Path file = lease.newScratchFile();
    Reweaving.purge(old, sids, Purged.TEXT.getBytes(UTF_8), file);
    Map<Sid, Fingerprint> expected = new HashMap<>(old.fingerprints());
    expected.replaceAll((sid, content) -> sids.contains(sid) ? Purged.CONTENT : content);
    if (!SFiles.read(file).fingerprints().equals(expected)) {
      throw Problem.Kind.INVALID.because(
          "the s-file of "
              + revision.part().origin()
              + " cannot be woven anew without changing another revision, so nothing was purged",
          "that happens to BitKeeper's files whose last line has no end; import a cleaned tree as a new project, and delete this one");
    }
    return file;
  }
}
