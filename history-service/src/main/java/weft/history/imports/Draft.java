package weft.history.imports;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jdbi.v3.core.Handle;
import weft.history.objects.StoredObject;
import weft.history.projects.Part;
import weft.history.projects.ProjectWriter;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Project;
import weft.protocol.history.RevisionId;
import weft.sccs.changelog.FileDelta;
import weft.sccs.changelog.Grouping;
import weft.sccs.changelog.Rules;
import weft.sccs.tree.LoggedChangeset;
import weft.sccs.tree.LoggedChangeset.Change;

/** The project that an import is putting together, before anything is stored. */
final class Draft {
  private final List<Part> parts = new ArrayList<>();
  private final Map<String, KeptFile> kept = new TreeMap<>();
  private final Map<RevisionId, Held> held = new HashMap<>();
  private final Map<RevisionId, Held> unlogged = new LinkedHashMap<>();
  private final List<LoggedChangeset> changesets = new ArrayList<>();
  private final Map<Long, Change> tips = new HashMap<>();
  private long lastHistory;

  private record KeptFile(String cause, StoredObject object) {}

  /** A revision in an s-file. {@code onTrunk} is whether it may become its path's tip. */
  record Held(
      Part part,
      ProjectPath path,
      boolean onTrunk,
      boolean executable,
      ScannedSFile.Revision revision) {
    RevisionId id() {
      return new RevisionId(part.history(), revision.sid().toString());
    }
  }

  long newHistory() {
    return lastHistory + 1;
  }

  void add(Part part) {
    parts.add(part);
    lastHistory = Math.max(lastHistory, part.history());
  }

  /** False if its history has that SID already. */
  boolean add(Held revision) {
    boolean fresh = held.putIfAbsent(revision.id(), revision) == null;
    if (fresh) {
      unlogged.put(revision.id(), revision);
    }
    return fresh;
  }

  /** False if that place in the attic is taken. */
  boolean keep(String location, String cause, StoredObject object) {
    return kept.putIfAbsent(location, new KeptFile(ScannedSFile.storable(cause), object)) == null;
  }

  /** The revision that a logged change names, if it is there and in no earlier changeset. */
  Optional<Held> claim(Change change) {
    return Optional.ofNullable(unlogged.remove(idOf(change)));
  }

  void append(LoggedChangeset changeset) {
    changesets.add(changeset);
    changeset.changes().stream()
        .filter(change -> change.kind() != LoggedChangeset.Kind.ASIDE)
        .forEach(change -> tips.put(change.history(), change));
  }

  /** Groups the revisions that are in no changeset yet by author, comment and time. */
  void groupUnlogged() {
    Map<FileDelta, Held> deltas = new HashMap<>();
    for (Held each : unlogged.values()) {
      ScannedSFile.Revision revision = each.revision();
      // Serials order the deltas of one s-file, and two s-files can share a path.
      String sFile = each.path() + "\0" + each.part().history() + "." + each.part().number();
      deltas.put(
          new FileDelta(
              sFile,
              revision.sid(),
              revision.serial(),
              revision.user(),
              revision.time(),
              revision.comment()),
          each);
    }
    unlogged.clear();
    for (var group : Grouping.group(List.copyOf(deltas.keySet()), Rules.DEFAULT)) {
      List<Change> changes =
          group.deltas().stream()
              .map(delta -> changeOf(requireNonNull(deltas.get(delta))))
              .sorted(Comparator.comparing(Change::path))
              .toList();
      append(
          LoggedChangeset.after(
              digest(),
              changesets.size() + 1L,
              LoggedChangeset.TRUNK,
              group.user(),
              group.time(),
              group.comment(),
              changes));
    }
  }

  int histories() {
    return (int) parts.stream().mapToLong(Part::history).distinct().count();
  }

  int revisions() {
    return held.size();
  }

  /** False if the project exists. */
  boolean store(Handle transaction, ProjectName project) {
    ProjectWriter writer = new ProjectWriter(transaction, project);
    if (!writer.create(lastHistory)) {
      return false;
    }
    parts.forEach(writer::addPart);
    kept.forEach((location, file) -> writer.keep(location, file.cause(), file.object()));
    writer.append(
        changesets, change -> requireNonNull(held.get(idOf(change))).part().number(), null);
    return true;
  }

  Project head(ProjectName name) {
    return new Project(name, changesets.size(), digest());
  }

  private String digest() {
    return changesets.isEmpty() ? LoggedChangeset.NO_PARENT : changesets.getLast().digest();
  }

  /** The trunk's tip is its highest SID, as for classic {@code get}. */
  private Change changeOf(Held held) {
    ScannedSFile.Revision revision = held.revision();
    Change tip = tips.get(held.part().history());
    LoggedChangeset.Kind kind;
    if (!held.onTrunk()
        || !revision.sid().isTrunk()
        || (tip != null && revision.sid().compareTo(tip.sid()) < 0)) {
      kind = LoggedChangeset.Kind.ASIDE;
    } else {
      kind = tip == null ? LoggedChangeset.Kind.ADD : LoggedChangeset.Kind.EDIT;
    }
    return new Change(
        kind,
        held.path().value(),
        held.part().history(),
        revision.sid(),
        held.executable(),
        revision.sha256(),
        revision.size());
  }

  private static RevisionId idOf(Change change) {
    return new RevisionId(change.history(), change.sid().toString());
  }
}
