package weft.history.imports;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.history.projects.KeptFile;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.history.projects.StoredRevision;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Limits;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;
import weft.service.database.Database;

/** What a project holds before an import: nothing, unless the import is a repeat. */
final class ExistingProject {
  private final Database database;
  private final Project head;
  private final long lastHistory;
  private final Map<String, String> logins;
  private final ScratchMap<Part> byOrigin;
  private final ScratchMap<TreeEntry> trunk;
  private final ScratchMap<KeptFile> kept;

  /** A history's first s-file, and the SHA-256 of each of its revisions. */
  record History(Part first, Map<Sid, String> revisions) {
    boolean has(ScannedSFile.Revision revision) {
      return revision.sha256().equals(revisions.get(revision.sid()));
    }
  }

  /** Only the commit, which needs the head unchanged, makes sure that these reads agree. */
  ExistingProject(Database database, ProjectName project, boolean repeat, Scratch scratch) {
    this.database = database;
    byOrigin = scratch.map(Part.class);
    trunk = scratch.map(TreeEntry.class);
    kept = scratch.map(KeptFile.class);
    head =
        repeat
            ? database.read(sql -> new ProjectTables(sql, project).head())
            : new Project(project, 0, Changeset.NO_PARENT);
    lastHistory = repeat ? read(ProjectTables::lastHistory) : 0;
    logins = repeat ? read(ProjectTables::logins) : Map.of();
    if (repeat) {
      load();
    }
  }

  private void load() {
    for (Part part : Sequences.<Part>paged(last -> read(tables -> tables.partsAfter(last)))) {
      if (part.number() == 1) {
        byOrigin.put(Keys.of(part.origin(), part.history()), part);
      }
    }
    Sequences.<TreeEntry>paged(
            last ->
                read(
                    tables ->
                        tables
                            .tree(RefName.TRUNK, head.changeset())
                            .page(last == null ? null : last.path(), Limits.PAGE)))
        .forEach(entry -> trunk.put(Keys.of(entry.history()), entry));
    Sequences.<KeptFile>paged(last -> read(tables -> tables.keptFilesAfter(last)))
        .forEach(file -> kept.put(file.location(), file));
  }

  Project head() {
    return head;
  }

  long lastHistory() {
    return lastHistory;
  }

  Map<String, String> logins() {
    return logins;
  }

  Iterable<TreeEntry> trunk() {
    return trunk;
  }

  @Nullable TreeEntry tipOf(long history) {
    return history > lastHistory ? null : trunk.get(Keys.of(history));
  }

  @Nullable KeptFile keptAt(String location) {
    return kept.get(location);
  }

  List<History> startingAt(ProjectPath path) {
    return lastHistory == 0
        ? List.of()
        : Sequences.stream(byOrigin.startingWith(Keys.of(path)))
            .map(
                part ->
                    new History(
                        part,
                        revisionsOf(part.history()).stream()
                            .collect(
                                Collectors.toMap(StoredRevision::sid, StoredRevision::sha256))))
            .toList();
  }

  /** The changeset that each branch starts with. */
  Map<RefName, Long> branches() {
    return head.changeset() == 0
        ? Map.of()
        : read(tables -> tables.positions(head).refs(Long.MAX_VALUE, Integer.MAX_VALUE)).stream()
            .filter(ref -> ref.kind() == Ref.Kind.BRANCH)
            .collect(Collectors.toMap(Ref::name, Ref::number));
  }

  List<StoredRevision> revisionsOf(long history) {
    return history > lastHistory
        ? List.of()
        : read(tables -> tables.revisions(history)).stream()
            .map(ProjectTables.Made::revision)
            .toList();
  }

  Optional<StoredRevision> find(RevisionId id) {
    return id.history() > lastHistory ? Optional.empty() : read(tables -> tables.revision(id));
  }

  private <T> T read(Function<ProjectTables, T> query) {
    return database.read(sql -> query.apply(new ProjectTables(sql, head.name())));
  }
}
