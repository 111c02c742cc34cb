package weft.history.imports;

import static java.util.Objects.requireNonNull;

import jakarta.ws.rs.DELETE;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.history.objects.StoredObject;
import weft.history.projects.KeptFile;
import weft.history.projects.Logged;
import weft.history.projects.Part;
import weft.history.projects.ProjectWriter;
import weft.history.projects.StoredRevision;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSettings;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockTarget;
import weft.sccs.changelog.FileDelta;
import weft.sccs.changelog.Grouping;
import weft.service.http.RequestMemory;

/** What an import is putting together, before anything is stored. */
final class Draft {
  private static final int MEMORY_PER_REVISION = 900;

  /** While its changeset's digest is computed. */
  private static final int MEMORY_PER_CHANGE = 550;

  private final Earlier earlier;
  private final List<Part> parts = new ArrayList<>();
  private final Map<Part, Part> replaced = new HashMap<>();
  private final Map<String, KeptFile> kept = new TreeMap<>();
  private final Map<RevisionId, Held> held = new HashMap<>();
  private final Map<RevisionId, Held> unlogged = new LinkedHashMap<>();
  private final List<Step> steps = new ArrayList<>();
  private final Map<Long, TreeEntry> trunk;
  private final Map<String, String> logins;
  private boolean joint;
  private long lastHistory;
  private Project head;

  /** A changeset, and the revisions that it makes. */
  private record Step(
      Changeset changeset, List<StoredRevision> made, Map<RevisionId, Instant> ownTimes) {}

  /** A revision in an s-file. {@code onTrunk} is whether it may become its path's tip. */
  record Held(
      Part part, ProjectPath path, boolean onTrunk, Mode mode, ScannedSFile.Revision revision) {
    RevisionId id() {
      return new RevisionId(part.history(), revision.sid());
    }

    StoredRevision stored() {
      return new StoredRevision(
          part, revision.sid(), revision.sha256(), revision.size(), revision.text());
    }
  }

  Draft(Earlier earlier) {
    this.earlier = earlier;
    head = earlier.head();
    lastHistory = earlier.lastHistory();
    trunk = new HashMap<>(earlier.trunk());
    logins = new HashMap<>(earlier.logins());
    earlier.kept().forEach(file -> kept.put(file.location(), file));
  }

  long newHistory() {
    return lastHistory + 1;
  }

  void add(Part part) {
    parts.add(part);
    lastHistory = Math.max(lastHistory, part.history());
  }

  void replace(Part old, Part next) {
    replaced.put(old, next);
  }

  /** False if its history has that SID already. */
  boolean add(Held revision) {
    RequestMemory.keepOrRefuse(
        MEMORY_PER_REVISION
            + 2L * (revision.path().value().length() + revision.revision().comment().length()));
    boolean fresh = held.putIfAbsent(revision.id(), revision) == null;
    if (fresh) {
      unlogged.put(revision.id(), revision);
    }
    return fresh;
  }

  /** False if that place in the attic holds something else. */
  boolean keep(String location, String cause, StoredObject object) {
    return kept.computeIfAbsent(
            location, _ -> new KeptFile(location, ScannedSFile.storable(cause), object))
        .object()
        .equals(object);
  }

  void allowJointEditing() {
    joint = true;
  }

  void mapLogins(Map<String, String> users) {
    logins.putAll(users);
  }

  Optional<Held> find(RevisionId id) {
    return Optional.ofNullable(held.get(id));
  }

  Collection<TreeEntry> trunk() {
    return trunk.values();
  }

  void append(Logged.Heading heading, List<Changeset.Change> changes) {
    RequestMemory.use(
        changes.stream()
            .mapToLong(change -> MEMORY_PER_CHANGE + 3L * change.entry().path().value().length())
            .sum());
    RequestMemory.keepOrRefuse(MEMORY_PER_CHANGE);
    List<Held> made = new ArrayList<>();
    for (Changeset.Change change : changes) {
      Optional.ofNullable(unlogged.remove(change.entry().revision())).ifPresent(made::add);
      if (heading.branch().equals(RefName.TRUNK)) {
        switch (change.kind()) {
          case ADD, EDIT, MOVE -> trunk.put(change.entry().history(), change.entry());
          case DELETE -> trunk.remove(change.entry().history());
          case ASIDE, RULES -> {}
        }
      }
    }
    Changeset changeset = Logged.after(head, heading, changes);
    steps.add(
        new Step(
            changeset,
            made.stream().map(Held::stored).toList(),
            OwnTimes.of(
                changeset.time(),
                made.stream()
                    .collect(Collectors.toMap(Held::id, each -> each.revision().time())))));
    head = new Project(head.name(), changeset.number(), changeset.digest());
  }

  /**
   * Groups the revisions that are in no changeset yet by author, comment and time. Returns how many
   * each author made.
   */
  Map<String, Integer> groupUnlogged(boolean byLogins) {
    Map<FileDelta, Held> deltas = new HashMap<>();
    Map<String, Integer> authors = new TreeMap<>();
    for (Held each : unlogged.values()) {
      ScannedSFile.Revision revision = each.revision();
      // Serials order the deltas of one s-file, and two s-files can share a path.
      String sFile = each.path() + "\0" + each.part().history() + "." + each.part().number();
      String author =
          byLogins ? logins.getOrDefault(revision.user(), revision.user()) : revision.user();
      authors.merge(author, 1, Integer::sum);
      deltas.put(
          new FileDelta(
              sFile,
              revision.sid(),
              revision.serial(),
              author,
              revision.time(),
              revision.comment()),
          each);
    }
    for (var group :
        Grouping.group(List.copyOf(deltas.keySet()), weft.sccs.changelog.GroupingRules.DEFAULT)) {
      append(
          new Logged.Heading(RefName.TRUNK, group.user(), group.time(), group.comment(), null),
          group.deltas().stream()
              .map(delta -> changeOf(requireNonNull(deltas.get(delta))))
              .sorted(Comparator.comparing(change -> change.entry().path()))
              .toList());
    }
    return authors;
  }

  int histories() {
    return (int) parts.stream().mapToLong(Part::history).distinct().count() + replaced.size();
  }

  int revisions() {
    return held.size();
  }

  Project head() {
    return head;
  }

  /** The trunk's files that this changes. */
  List<LockTarget> lockTargets() {
    return trunk.values().stream()
        .filter(entry -> !entry.equals(earlier.trunk().get(entry.history())))
        .map(
            entry ->
                new LockTarget(
                    entry.path(),
                    entry.history(),
                    entry.text() ? Lock.Reach.JOINT : Lock.Reach.ALL_BRANCHES))
        .toList();
  }

  /** The caller holds the project's head, which is still the one that this draft began at. */
  void store(ProjectWriter writer, @Nullable UUID seal) {
    writer.newHistories(lastHistory - earlier.lastHistory());
    parts.forEach(writer::addPart);
    replaced.forEach(
        (old, next) -> {
          if (!writer.swap(old, next.object())) {
            throw new IllegalStateException("an s-file changed without a changeset");
          }
        });
    Set<KeptFile> stored = Set.copyOf(earlier.kept());
    kept.values().stream().filter(file -> !stored.contains(file)).forEach(writer::keep);
    logins.forEach(writer::mapLogin);
    if (joint) {
      writer.set(new ProjectSettings(true));
    }
    for (Step step : steps) {
      writer.addRevisions(step.changeset().number(), step.made());
      writer.setOwnTimes(step.ownTimes());
      writer.append(step.changeset());
    }
    writer.moveHead(head.changeset(), head.digest(), seal);
  }

  /** The trunk's tip is its highest SID, as for classic {@code get}. */
  private Changeset.Change changeOf(Held each) {
    Sid sid = each.revision().sid();
    TreeEntry tip = trunk.get(each.part().history());
    Changeset.Kind kind;
    if (!each.onTrunk() || !sid.isTrunk() || (tip != null && sid.compareTo(tip.sid()) < 0)) {
      kind = Changeset.Kind.ASIDE;
    } else {
      kind = tip == null ? Changeset.Kind.ADD : Changeset.Kind.EDIT;
    }
    return new Changeset.Change(kind, each.stored().at(each.path(), each.mode()), null);
  }
}
