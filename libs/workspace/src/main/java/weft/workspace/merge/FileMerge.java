package weft.workspace.merge;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.history.Position;
import weft.sccs.diff.Text;
import weft.sccs.diff.TextMerge;
import weft.workspace.Condition;
import weft.workspace.Outcome;
import weft.workspace.Places;
import weft.workspace.Rearrangement;
import weft.workspace.Workspace;
import weft.workspace.state.Conflict;
import weft.workspace.state.Tracked;

/** Stages what becomes of one file's content and state in an update or merge. */
final class FileMerge {
  private final Workspace workspace;
  private final Rearrangement changes;
  private final Places places;
  private final Position from;
  private final boolean merging;
  private @Nullable Predicate<TreeEntry> mergeable;

  FileMerge(
      Workspace workspace, Rearrangement changes, Places places, Position from, boolean merging) {
    this.workspace = workspace;
    this.changes = changes;
    this.places = places;
    this.from = from;
    this.merging = merging;
  }

  /** Empty if there is nothing to tell. */
  Optional<Outcome> stage(MergeInputs mergeInputs) throws IOException {
    TreeEntry theirs = mergeInputs.theirs;
    if (theirs == null) {
      return Optional.of(deletedThere(mergeInputs, requireNonNull(mergeInputs.ours)));
    }
    Tracked after = successor(mergeInputs, theirs).at(requireNonNull(mergeInputs.target));
    if (mergeInputs.ours == null || !mergeInputs.found.isPresent()) {
      changes.write(
          mergeInputs.ours,
          mergeInputs.found,
          after.withConflict(conflict(mergeInputs, 0, null, null)),
          theirs,
          theirs.mode());
      return Optional.of(
          outcome(mergeInputs, merging ? Outcome.Kind.ADDED : Outcome.Kind.UPDATED, ""));
    }
    return combine(mergeInputs, mergeInputs.ours, theirs, after);
  }

  private Outcome deletedThere(MergeInputs mergeInputs, Tracked ours) {
    if (mergeInputs.target == null) {
      changes.delete(ours, mergeInputs.found);
      if (merging) {
        workspace.state().putRemoved(ours);
      }
      return new Outcome(Outcome.Kind.REMOVED, ours.path(), "");
    }
    Tracked after = merging ? ours : Tracked.added(ours.path(), ours.base());
    changes.relabel(ours, after.withConflict(conflict(mergeInputs, 0, null, null)));
    return outcome(mergeInputs, Outcome.Kind.CONFLICT, "");
  }

  private Tracked successor(MergeInputs mergeInputs, TreeEntry theirs) {
    if (merging) {
      return mergeInputs.ours == null
          ? Tracked.added(theirs.path(), mergeInputs.origin())
          : mergeInputs.ours;
    }
    Tracked before =
        mergeInputs.ours == null
            ? workspace.state().forgetRemoved(theirs.history())
            : mergeInputs.ours;
    return before == null
        ? Tracked.of(theirs, from.changeset())
        : before.rebased(theirs, from.changeset()).withLock(before.locked()).withConflict(null);
  }

  private Optional<Outcome> combine(
      MergeInputs mergeInputs, Tracked ours, TreeEntry theirs, Tracked after) throws IOException {
    TreeEntry ancestor = mergeInputs.ancestor;
    Mode ourMode = mergeInputs.found.requireMode();
    String sha256 =
        ours.base() != null && workspace.condition(ours) == Condition.SAME
            ? ours.base().sha256()
            : workspace.files().sha256(ours.path());
    Mode mode = ancestor != null && ancestor.mode() == ourMode ? theirs.mode() : ourMode;
    boolean equal = MergeInputs.sameContent(theirs, sha256, ourMode);
    Tracked settled = after.withConflict(conflict(mergeInputs, 0, null, null));
    if (equal
        || (ancestor != null
            && MergeInputs.sameContent(ancestor, theirs.sha256(), theirs.mode()))) {
      if (mode == ourMode) {
        changes.carry(ours, settled);
        if (merging
            && ours.base() != null
            && ours.path().equals(after.path())
            && mergeInputs.conflicts.isEmpty()) {
          return Optional.empty();
        }
      } else if (equal) {
        changes.write(ours, mergeInputs.found, settled, theirs, mode);
      } else {
        try (InputStream content = workspace.files().open(ours.path())) {
          changes.write(ours, mergeInputs.found, settled, content, mode);
        }
      }
    } else if (ancestor != null && MergeInputs.sameContent(ancestor, sha256, ourMode)) {
      changes.write(
          ours,
          mergeInputs.found,
          settled,
          theirs,
          theirs.mode() == Mode.SYMLINK ? Mode.SYMLINK : mode);
    } else if (ancestor != null
        && !mergeInputs.ancestorPurged
        && isText(ancestor)
        && isText(theirs)
        && ourMode != Mode.SYMLINK
        && Text.isText(workspace.files().fileOf(ours.path()))
        && mayMerge(ours, theirs)) {
      return Optional.of(mergeLines(mergeInputs, ours, after, mode));
    } else {
      ProjectPath beside = places.claimBeside(after.path(), after.path());
      mergeInputs.conflict(
          Conflict.Kind.CONTENT,
          whyUnmerged(mergeInputs, ours, theirs)
              + (theirs.inStash()
                  ? "; the workspace's stays, and the stashed version, which counts as theirs,"
                  : "; yours stays, and their " + theirs.sid())
              + " is in "
              + workspace.shown(beside));
      changes.writeUntracked(beside, theirs);
      changes.carry(ours, after.withConflict(conflict(mergeInputs, 0, null, beside)));
    }
    return Optional.of(
        outcome(mergeInputs, merging ? Outcome.Kind.MERGED : Outcome.Kind.UPDATED, ""));
  }

  private String whyUnmerged(MergeInputs mergeInputs, Tracked ours, TreeEntry theirs)
      throws IOException {
    if (mergeInputs.ancestor == null) {
      return "it was added both here and there";
    } else if (mergeInputs.ancestorPurged) {
      return "its lines cannot be merged, since " + mergeInputs.ancestor.sid() + " was purged";
    }
    return "it was changed both here and there, and "
        + (isText(theirs) && !mayMerge(ours, theirs)
            ? "such files are never merged"
            : "is not text");
  }

  private Outcome mergeLines(MergeInputs mergeInputs, Tracked ours, Tracked after, Mode mode)
      throws IOException {
    TreeEntry theirs = requireNonNull(mergeInputs.theirs);
    TextMerge merge =
        TextMerge.of(
            new Text(workspace.contents().bytes(requireNonNull(mergeInputs.ancestor))),
            new Text(workspace.files().read(ours.path())),
            "yours",
            new Text(workspace.contents().bytes(theirs)),
            theirs.inStash() ? "stash" : from.branch() + " " + theirs.sid());
    byte[] merged = merge.content();
    String mine = workspace.files().keep(workspace.files().fileOf(ours.path()), ours.path());
    if (!merge.conflicts().isEmpty()) {
      mergeInputs.conflict(
          Conflict.Kind.LINES,
          "both sides changed lines "
              + merge.conflicts().stream()
                  .map(lines -> lines.firstLine() + "-" + lines.lastLine())
                  .collect(Collectors.joining(", ")));
    }
    long quoted = TextMerge.markers(merged) - 2L * merge.conflicts().size();
    changes.write(
        ours,
        mergeInputs.found,
        after.withConflict(conflict(mergeInputs, quoted, mine, null)),
        new ByteArrayInputStream(merged),
        mode);
    return outcome(
        mergeInputs, Outcome.Kind.MERGED, "; yours from before is in " + workspace.shown(mine));
  }

  /** Under both its names. The server is asked only once a file needs it. */
  private boolean mayMerge(Tracked ours, TreeEntry theirs) throws IOException {
    if (mergeable == null) {
      mergeable = workspace.remote().policies().mergeable();
    }
    return mergeable.test(theirs)
        && mergeable.test(
            new TreeEntry(
                ours.path(),
                theirs.history(),
                theirs.sid(),
                theirs.mode(),
                theirs.sha256(),
                theirs.size(),
                true));
  }

  private static boolean isText(TreeEntry revision) {
    return revision.text() && revision.mode() != Mode.SYMLINK;
  }

  private static @Nullable Conflict conflict(
      MergeInputs mergeInputs,
      long quotedMarkers,
      @Nullable String mine,
      @Nullable ProjectPath beside) {
    return mergeInputs.conflicts.isEmpty()
        ? null
        : new Conflict(
            Set.copyOf(mergeInputs.conflicts),
            String.join("; ", mergeInputs.causes),
            quotedMarkers,
            mine,
            mergeInputs.theirs,
            beside,
            mine == null ? null : mergeInputs.ancestor);
  }

  private Outcome outcome(MergeInputs mergeInputs, Outcome.Kind kind, String remark) {
    ProjectPath path = requireNonNull(mergeInputs.target);
    if (!mergeInputs.conflicts.isEmpty()) {
      return new Outcome(
          Outcome.Kind.CONFLICT, path, String.join("; ", mergeInputs.causes) + remark);
    }
    ProjectPath source = mergeInputs.source();
    boolean moved = source != null && !source.equals(path);
    return new Outcome(
        moved && remark.isEmpty() ? Outcome.Kind.MOVED : kind,
        path,
        (requireNonNull(mergeInputs.theirs).inStash() ? "" : " " + mergeInputs.theirs.sid())
            + (moved ? " (from " + workspace.shown(requireNonNull(source)) + ")" : "")
            + remark);
  }
}
