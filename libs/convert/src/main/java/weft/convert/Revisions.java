package weft.convert;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** Each history's revisions. New ones get the SIDs that check-ins would have given them. */
final class Revisions {
  private final ScratchMap<History> histories;
  private final ScratchMap<Known> known;

  /** By trunk SID: the last SCCS branch that starts there. */
  private final ScratchMap<Integer> lastBranches;

  private final ScratchMap<Planned> planned;
  private long lastHistory;
  private long count;

  private record History(ProjectPath origin, Sid top) {}

  /** A revision, as the changeset at {@code made} first named it. */
  record Known(TreeEntry entry, Point made) {}

  /** A revision that is still to be woven. {@code parent} is null for a history's first. */
  record Planned(
      long history,
      ProjectPath origin,
      Sid sid,
      @Nullable Sid parent,
      Content content,
      long changeset) {}

  Revisions(Scratch scratch) {
    histories = scratch.map(History.class);
    known = scratch.map(Known.class);
    lastBranches = scratch.map(Integer.class);
    planned = scratch.map(Planned.class);
  }

  /** For each entry that a changeset of the project names. */
  void note(TreeEntry entry, Point made) {
    Sid sid = entry.sid();
    if (!known.add(Keys.of(entry.history(), sid), new Known(entry, made))) {
      return;
    }
    lastHistory = Math.max(lastHistory, entry.history());
    History history = histories.get(Keys.of(entry.history()));
    if (history == null || (sid.isTrunk() && sid.compareTo(history.top) > 0)) {
      histories.put(
          Keys.of(entry.history()),
          new History(history == null ? entry.path() : history.origin, sid));
    }
    if (sid.branch() > lastBranchOf(entry.history(), sid)) {
      lastBranches.put(Keys.of(entry.history(), sid.release(), sid.level()), sid.branch());
    }
  }

  TreeEntry start(ProjectPath path, Mode mode, Content content, Point made) {
    return plan(
        new Planned(lastHistory + 1, path, Sid.FIRST, null, content, made.changeset()),
        path,
        mode,
        made);
  }

  /** {@code onlyPlaced} if the file comes to the branch or moves, so that it may need no delta. */
  TreeEntry next(
      TreeEntry start,
      ProjectPath path,
      Mode mode,
      Content content,
      Point made,
      boolean onlyPlaced) {
    History history = requireNonNull(histories.get(Keys.of(start.history())));
    boolean onTrunk = made.branch().equals(RefName.TRUNK);
    // Classic get takes the highest trunk SID for the tip, so the trunk always goes on from there.
    Sid parent = onTrunk ? history.top : start.sid();
    if (onlyPlaced && find(start.history(), parent).entry.sha256().equals(content.sha256())) {
      return entryOf(start.history(), parent, path, mode, content);
    }
    Sid sid = onTrunk ? parent.next() : nextOn(made.branch(), start.history(), parent);
    return plan(
        new Planned(start.history(), history.origin, sid, parent, content, made.changeset()),
        path,
        mode,
        made);
  }

  Known find(long history, Sid sid) {
    return requireNonNull(known.get(Keys.of(history, sid)));
  }

  /** By history, and then oldest first. */
  Iterable<Planned> planned() {
    return planned;
  }

  long plannedCount() {
    return count;
  }

  private Sid nextOn(RefName branch, long history, Sid parent) {
    return !parent.isTrunk()
            && parent.sequence() < Short.MAX_VALUE
            && find(history, parent).made.branch().equals(branch)
            && !known.has(Keys.of(history, parent.next()))
        ? parent.next()
        : new Sid(parent.release(), parent.level(), lastBranchOf(history, parent) + 1, 1);
  }

  private int lastBranchOf(long history, Sid sid) {
    return requireNonNullElse(lastBranches.get(Keys.of(history, sid.release(), sid.level())), 0);
  }

  private TreeEntry plan(Planned revision, ProjectPath path, Mode mode, Point made) {
    planned.put(Keys.of(revision.history, ++count), revision);
    TreeEntry entry = entryOf(revision.history, revision.sid, path, mode, revision.content);
    note(entry, made);
    return entry;
  }

  /** The server finds out whether it is text. */
  private static TreeEntry entryOf(
      long history, Sid sid, ProjectPath path, Mode mode, Content content) {
    return new TreeEntry(path, history, sid, mode, content.sha256(), content.size(), false);
  }
}
