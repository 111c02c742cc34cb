package weft.workspace;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.protocol.ProjectPath;
import weft.protocol.history.Mode;
import weft.protocol.history.Position;
import weft.protocol.history.TreeEntry;
import weft.sccs.text.Text;
import weft.sccs.text.TextMerge;

/** Stages what becomes of one file's content and state in an update or merge. */
final class FileMerge {
  private final Workspace workspace;
  private final Rearrangement changes;
  private final Places places;
  private final Position from;
  private final boolean merging;

  FileMerge(
      Workspace workspace, Rearrangement changes, Places places, Position from, boolean merging) {
    this.workspace = workspace;
    this.changes = changes;
    this.places = places;
    this.from = from;
    this.merging = merging;
  }

  /** Empty if there is nothing to tell. */
  Optional<Outcome> stage(Meeting meeting) throws IOException {
    TreeEntry theirs = meeting.theirs;
    if (theirs == null) {
      return Optional.of(deletedThere(meeting, requireNonNull(meeting.ours)));
    }
    Tracked after = successor(meeting, theirs).at(requireNonNull(meeting.target));
    if (meeting.ours == null || !meeting.found.isPresent()) {
      changes.write(
          meeting.ours,
          meeting.found,
          after.withConflict(conflict(meeting, 0, null, null)),
          theirs,
          theirs.mode());
      return Optional.of(outcome(meeting, merging ? Outcome.Kind.ADDED : Outcome.Kind.UPDATED, ""));
    }
    return combine(meeting, meeting.ours, theirs, after);
  }

  private Outcome deletedThere(Meeting meeting, Tracked ours) {
    if (meeting.target == null) {
      changes.delete(ours, meeting.found);
      if (merging) {
        workspace.state.putRemoved(ours.withLock(true));
      }
      return new Outcome(Outcome.Kind.REMOVED, ours.path(), "");
    }
    Tracked after = merging ? ours : Tracked.added(ours.path(), ours.base());
    changes.relabel(ours, after.withConflict(conflict(meeting, 0, null, null)));
    return outcome(meeting, Outcome.Kind.CONFLICT, "");
  }

  private Tracked successor(Meeting meeting, TreeEntry theirs) {
    if (merging) {
      return meeting.ours == null ? Tracked.added(theirs.path(), theirs) : meeting.ours;
    }
    Tracked before =
        meeting.ours == null ? workspace.state.removed.remove(theirs.history()) : meeting.ours;
    return before == null
        ? Tracked.of(theirs, from.changeset())
        : before.rebased(theirs, from.changeset()).withLock(before.locked()).withConflict(null);
  }

  private Optional<Outcome> combine(Meeting meeting, Tracked ours, TreeEntry theirs, Tracked after)
      throws IOException {
    TreeEntry ancestor = meeting.ancestor;
    Mode ourMode = meeting.found.requireMode();
    String sha256 =
        ours.base() != null && workspace.condition(ours) == Condition.SAME
            ? ours.base().sha256()
            : workspace.files.sha256(ours.path());
    Mode mode = ancestor != null && ancestor.mode() == ourMode ? theirs.mode() : ourMode;
    boolean equal = Meeting.sameContent(theirs, sha256, ourMode);
    Tracked settled = after.withConflict(conflict(meeting, 0, null, null));
    if (equal
        || (ancestor != null && Meeting.sameContent(ancestor, theirs.sha256(), theirs.mode()))) {
      if (mode == ourMode) {
        changes.carry(ours, settled);
        if (merging
            && ours.base() != null
            && ours.path().equals(after.path())
            && meeting.conflicts.isEmpty()) {
          return Optional.empty();
        }
      } else if (equal) {
        changes.write(ours, meeting.found, settled, theirs, mode);
      } else {
        try (InputStream content = workspace.files.open(ours.path())) {
          changes.write(ours, meeting.found, settled, content, mode);
        }
      }
    } else if (ancestor != null && Meeting.sameContent(ancestor, sha256, ourMode)) {
      changes.write(
          ours,
          meeting.found,
          settled,
          theirs,
          theirs.mode() == Mode.SYMLINK ? Mode.SYMLINK : mode);
    } else if (ancestor != null
        && isText(ancestor)
        && isText(theirs)
        && ourMode != Mode.SYMLINK
        && Text.isText(workspace.files.fileOf(ours.path()))) {
      return Optional.of(mergeLines(meeting, ours, after, mode));
    } else {
      ProjectPath beside = places.claimBeside(after.path(), after.path());
      meeting.conflict(
          Conflict.Kind.CONTENT,
          (ancestor == null
                  ? "it was added both here and there"
                  : "it was changed both here and there, and is not text")
              + "; yours stays, and their "
              + theirs.sid()
              + " is in "
              + workspace.shown(beside));
      changes.writeUntracked(beside, theirs);
      changes.carry(ours, after.withConflict(conflict(meeting, 0, null, beside)));
    }
    return Optional.of(outcome(meeting, merging ? Outcome.Kind.MERGED : Outcome.Kind.UPDATED, ""));
  }

  private Outcome mergeLines(Meeting meeting, Tracked ours, Tracked after, Mode mode)
      throws IOException {
    TreeEntry theirs = requireNonNull(meeting.theirs);
    TextMerge merge =
        TextMerge.of(
            new Text(workspace.contents.bytes(requireNonNull(meeting.ancestor))),
            new Text(workspace.files.read(ours.path())),
            "yours",
            new Text(workspace.contents.bytes(theirs)),
            from.branch() + " " + theirs.sid());
    byte[] merged = merge.content();
    String mine = workspace.files.keep(workspace.files.fileOf(ours.path()), ours.path());
    if (!merge.conflicts().isEmpty()) {
      meeting.conflict(
          Conflict.Kind.LINES,
          "both sides changed lines "
              + merge.conflicts().stream()
                  .map(lines -> lines.firstLine() + "-" + lines.lastLine())
                  .collect(Collectors.joining(", ")));
    }
    long quoted = TextMerge.markers(merged) - 2L * merge.conflicts().size();
    changes.write(
        ours,
        meeting.found,
        after.withConflict(conflict(meeting, quoted, mine, null)),
        new ByteArrayInputStream(merged),
        mode);
    return outcome(
        meeting, Outcome.Kind.MERGED, "; yours from before is in " + workspace.shown(mine));
  }

  private static boolean isText(TreeEntry revision) {
    return revision.text() && revision.mode() != Mode.SYMLINK;
  }

  private static @Nullable Conflict conflict(
      Meeting meeting, long quotedMarkers, @Nullable String mine, @Nullable ProjectPath beside) {
    return meeting.conflicts.isEmpty()
        ? null
        : new Conflict(
            Set.copyOf(meeting.conflicts),
            String.join("; ", meeting.causes),
            quotedMarkers,
            mine,
            meeting.theirs,
            beside);
  }

  private Outcome outcome(Meeting meeting, Outcome.Kind kind, String remark) {
    ProjectPath path = requireNonNull(meeting.target);
    if (!meeting.conflicts.isEmpty()) {
      return new Outcome(Outcome.Kind.CONFLICT, path, String.join("; ", meeting.causes) + remark);
    }
    ProjectPath source = meeting.source();
    boolean moved = source != null && !source.equals(path);
    return new Outcome(
        moved && remark.isEmpty() ? Outcome.Kind.MOVED : kind,
        path,
        " "
            + requireNonNull(meeting.theirs).sid()
            + (moved ? " (from " + workspace.shown(requireNonNull(source)) + ")" : "")
            + remark);
  }
}
