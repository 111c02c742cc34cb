package weft.history.imports;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import weft.history.objects.StoredObject;
import weft.history.projects.KeptFile;
import weft.history.projects.Part;
import weft.history.projects.ProjectWriter;
import weft.history.projects.StoredRevision;
import weft.history.projects.UserPattern;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.Policies;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSettings;
import weft.sccs.Fingerprint;
import weft.sccs.changelog.FileDelta;
import weft.sccs.changelog.Grouping;
import weft.sccs.changelog.GroupingRules;
import weft.sccs.tree.ChangesetChain;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;
import weft.service.database.Batches;

/** What an import is putting together, in scratch space, before any of it is in the project. */
final class Draft {
  private final ExistingProject earlier;
  private final Scratch scratch;
  private final List<Part> parts;
  private final List<Replacement> replaced;
  private final ScratchMap<KeptFile> kept;
  private final ScratchMap<Held> held;
  private final ScratchMap<TreeEntry> trunk;
  private final ScratchMap<OwnTimes.Shift> shifts;
  private final Map<RevisionId, Map.Entry<Long, Fingerprint>> purged = new HashMap<>();
  private final ChangesetChain changesets;
  private final Map<String, String> logins;
  private boolean joint;
  private Policies policies = Policies.NONE;
  private long lastHistory;
  private int newHistories;
  private int revisions;
  private int logged;

  private record Replacement(Part old, StoredObject next) {}

  /**
   * A revision in an s-file.
   *
   * @param onTrunk whether it may become its path's tip
   * @param changeset the one that makes it, or 0 if it has none yet
   */
  record Held(
      Part part,
      ProjectPath path,
      boolean onTrunk,
      Mode mode,
      ScannedSFile.Revision revision,
      long changeset) {
    Held(Part part, ProjectPath path, boolean onTrunk, Mode mode, ScannedSFile.Revision revision) {
      this(part, path, onTrunk, mode, revision, 0);
    }

    StoredRevision stored() {
      return new StoredRevision(
          part,
          revision.sid(),
          revision.sha256(),
          revision.size(),
          revision.text(),
          revision.rangeList());
    }

    private String key() {
      return Keys.of(part.history(), revision.sid());
    }
  }

  /** The next changeset, while its changes are added. */
  final class NewChangeset {
    private final Changeset.Heading heading;
    private final ChangesetChain.Open open;
    private final OwnTimes times;
    private final long number = changesets.lastNumber() + 1;

    private NewChangeset(Changeset.Heading heading) {
      this.heading = heading;
      open = changesets.begin(heading);
      times = new OwnTimes(heading.time());
    }

    /** {@code named} is the change's revision, as {@link #find} gives it now. */
    void add(Changeset.Change change, Held named) {
      open.add(change);
      if (named.changeset == 0) {
        held.put(
            named.key(),
            new Held(named.part, named.path, named.onTrunk, named.mode, named.revision, number));
        times.add(named.revision.time());
        logged++;
      }
      if (heading.branch().equals(RefName.TRUNK) && change.fillsPath()) {
        trunk.put(Keys.of(change.entry().history()), change.entry());
      } else if (heading.branch().equals(RefName.TRUNK) && change.kind() == Changeset.Kind.DELETE) {
        trunk.remove(Keys.of(change.entry().history()));
      }
    }

    void end() {
      open.end();
      times.shift().ifPresent(shift -> shifts.put(Keys.of(number), shift));
    }
  }

  Draft(ExistingProject earlier, Scratch scratch) {
    this.earlier = earlier;
    this.scratch = scratch;
    parts = scratch.list(Part.class);
    replaced = scratch.list(Replacement.class);
    kept = scratch.map(KeptFile.class);
    held = scratch.map(Held.class);
    trunk = scratch.map(TreeEntry.class);
    shifts = scratch.map(OwnTimes.Shift.class);
    changesets = new ChangesetChain(scratch, earlier.head().changeset(), earlier.head().digest());
    lastHistory = earlier.lastHistory();
    logins = new HashMap<>(earlier.logins());
  }

  long newHistory() {
    return lastHistory + 1;
  }

  void add(Part part) {
    parts.add(part);
    newHistories += part.history() == lastHistory ? 0 : 1;
    lastHistory = Math.max(lastHistory, part.history());
  }

  void replace(Part old, StoredObject next) {
    replaced.add(new Replacement(old, next));
  }

  /** False if its history has that SID already. */
  boolean add(Held revision) {
    boolean fresh = held.add(revision.key(), revision);
    revisions += fresh ? 1 : 0;
    return fresh;
  }

  /** False if that place in the attic holds something else. */
  boolean keep(String location, String cause, StoredObject object) {
    KeptFile there =
        Optional.ofNullable(earlier.keptAt(location)).orElseGet(() -> kept.get(location));
    return there == null
        ? kept.add(location, new KeptFile(location, ScannedSFile.storable(cause), object))
        : there.object().equals(object);
  }

  /** Changesets below {@code before} have the revision as that entry does. */
  void notePurged(TreeEntry entry, long before) {
    purged.put(entry.revision(), Map.entry(before, new Fingerprint(entry.sha256(), entry.size())));
  }

  void allowJointEditing() {
    joint = true;
  }

  void set(Policies wanted) {
    if (wanted.commentPattern() != null) {
      var _ = new UserPattern(wanted.commentPattern(), false);
    }
    policies = wanted;
  }

  void mapLogins(Map<String, String> users) {
    logins.putAll(users);
  }

  /** In this draft, or else in the project. */
  Optional<Held> find(RevisionId id) {
    return Optional.ofNullable(held.get(Keys.of(id.history(), id.sid())))
        .or(() -> earlier.find(id).map(this::heldAlready));
  }

  /** Only a new delta's author, time and comment are ever read. */
  private Held heldAlready(StoredRevision stored) {
    return new Held(
        stored.part(),
        stored.part().origin(),
        false,
        Mode.FILE,
        new ScannedSFile.Revision(
            stored.sid(),
            0,
            "",
            Instant.EPOCH,
            "",
            stored.sha256(),
            stored.size(),
            stored.text(),
            stored.rangeList()),
        earlier.head().changeset());
  }

  Iterable<Changeset> changesets() {
    return changesets;
  }

  /** The trunk's entries that this has made. */
  Iterable<TreeEntry> newTips() {
    return trunk;
  }

  NewChangeset begin(Changeset.Heading heading) {
    return new NewChangeset(heading);
  }

  /**
   * Groups the revisions that are in no changeset yet by author, comment and time. Returns how many
   * each author made.
   */
  Map<String, Integer> groupUnlogged() {
    Map<String, Integer> authors = new TreeMap<>();
    if (logged == revisions) {
      return authors;
    }
    Grouping grouping = new Grouping(scratch, GroupingRules.DEFAULT);
    for (Held each : Sequences.filter(held, each -> each.changeset == 0)) {
      ScannedSFile.Revision revision = each.revision();
      String author = logins.getOrDefault(revision.user(), revision.user());
      authors.merge(author, 1, Integer::sum);
      // Serials order the deltas of one s-file, and two s-files can share a path.
      String sFile = each.path() + "\0" + each.part().history() + "." + each.part().number();
      grouping.add(
          new FileDelta(
              sFile,
              revision.sid(),
              revision.serial(),
              author,
              revision.time(),
              revision.comment()));
    }
    for (Grouping.Found group : grouping.groups()) {
      NewChangeset changeset =
          begin(
              new Changeset.Heading(
                  RefName.TRUNK, group.user(), group.time(), group.comment(), null));
      for (FileDelta delta : group.deltas()) {
        String sFile = delta.path();
        long history =
            Long.parseLong(sFile.substring(sFile.lastIndexOf('\0') + 1, sFile.lastIndexOf('.')));
        Held each = find(new RevisionId(history, delta.sid())).orElseThrow();
        changeset.add(changeOf(each), each);
      }
      changeset.end();
    }
    return authors;
  }

  int histories() {
    return newHistories + replaced.size();
  }

  int revisions() {
    return revisions;
  }

  Project head() {
    return new Project(earlier.head().name(), changesets.lastNumber(), changesets.lastDigest());
  }

  /** Writes all but the project's new head. Nothing else may change the project meanwhile. */
  void write(ProjectWriter.Steps steps) {
    steps.run(
        logins.size(),
        writer -> {
          writer.newHistories(lastHistory - earlier.lastHistory());
          logins.forEach(writer::mapLogin);
          if (!policies.equals(Policies.NONE)) {
            writer.set(policies);
          }
          if (joint) {
            writer.set(new ProjectSettings(true));
          }
        });
    inBatches(parts, steps, ProjectWriter::addParts);
    inBatches(
        replaced,
        steps,
        (writer, some) -> some.stream().allMatch(each -> writer.swap(each.old, each.next)));
    kept.forEach(file -> steps.run(1, writer -> writer.keep(file)));
    boolean anyShift = !shifts.isEmpty();
    inBatches(
        Sequences.map(
            held,
            each -> {
              OwnTimes.Shift shift = anyShift ? shifts.get(Keys.of(each.changeset)) : null;
              return new ProjectWriter.NewRevision(
                  each.stored(),
                  each.changeset,
                  shift == null ? null : shift.timeOf(each.revision.time()));
            }),
        steps,
        ProjectWriter::addRevisions);
    purged.forEach(
        (id, first) ->
            steps.run(1, writer -> writer.markPurged(id, first.getKey(), first.getValue())));
    changesets.forEach(changeset -> ProjectWriter.append(changeset, steps));
  }

  private static <T> void inBatches(
      Iterable<T> rows, ProjectWriter.Steps steps, BiPredicate<ProjectWriter, List<T>> write) {
    for (List<T> some : Sequences.windows(rows, Batches.ROWS)) {
      steps.run(
          some.size(),
          writer -> {
            if (!write.test(writer, some)) {
              throw new IllegalStateException("a history changed without a changeset");
            }
          });
    }
  }

  /** The trunk's tip is its highest SID, as for classic {@code get}. */
  private Changeset.Change changeOf(Held each) {
    Sid sid = each.revision().sid();
    long history = each.part().history();
    TreeEntry tip =
        Optional.ofNullable(trunk.get(Keys.of(history))).orElseGet(() -> earlier.tipOf(history));
    Changeset.Kind kind;
    if (!each.onTrunk() || !sid.isTrunk() || (tip != null && sid.compareTo(tip.sid()) < 0)) {
      kind = Changeset.Kind.ASIDE;
    } else {
      kind = tip == null ? Changeset.Kind.ADD : Changeset.Kind.EDIT;
    }
    return new Changeset.Change(kind, each.stored().at(each.path(), each.mode()), null);
  }
}
