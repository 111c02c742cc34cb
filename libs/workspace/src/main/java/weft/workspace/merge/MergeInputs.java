package weft.workspace.merge;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.Conflict;
import weft.workspace.state.Tracked;

/**
 * One file's three versions in an update or merge, and where it is to end up. Each may be absent.
 */
final class MergeInputs {
  final @Nullable TreeEntry ancestor;
  final @Nullable Tracked ours;
  final @Nullable TreeEntry theirs;
  final Set<Conflict.Kind> conflicts = EnumSet.noneOf(Conflict.Kind.class);
  final List<String> causes = new ArrayList<>();

  /** Null if the file is to go. */
  @Nullable ProjectPath target;

  OnDisk found = OnDisk.MISSING;

  /** The ancestor's lines are gone, so the two sides cannot be merged line by line. */
  boolean ancestorPurged;

  MergeInputs(@Nullable TreeEntry ancestor, @Nullable Tracked ours, @Nullable TreeEntry theirs) {
    this.ancestor = ancestor;
    this.ours = ours;
    this.theirs = theirs;
  }

  /** For a file that is new here: the revision whose history it continues. */
  @Nullable TreeEntry origin() {
    return theirs != null && theirs.inStash() ? ancestor : theirs;
  }

  /** What follows "their" in a message. */
  static String versionOf(TreeEntry theirs) {
    return theirs.inStash() ? "stashed version" : theirs.sid().toString();
  }

  @Nullable ProjectPath source() {
    return ours == null ? null : ours.path();
  }

  void conflict(Conflict.Kind kind, String cause) {
    conflicts.add(kind);
    causes.add(cause);
  }

  /** The same bytes, and both links or neither. */
  static boolean sameContent(TreeEntry revision, String sha256, Mode mode) {
    return revision.sha256().equals(sha256)
        && (revision.mode() == Mode.SYMLINK) == (mode == Mode.SYMLINK);
  }
}
