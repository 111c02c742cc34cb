package weft.workspace.state;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.locks.Lock;

/**
 * A file of the workspace.
 *
 * @param path where it is now; its base has another path if it is being moved
 * @param base the revision that it came from; null if it is being added
 * @param origin for an added file, the revision whose history it continues
 * @param asOf a changeset at which the base was its branch's tip
 * @param stamp how the file looked when it was last known to equal its base; else empty
 * @param taken who took its lock away
 */
public record Tracked(
    ProjectPath path,
    @Nullable TreeEntry base,
    @Nullable TreeEntry origin,
    long asOf,
    boolean locked,
    String stamp,
    @Nullable Conflict conflict,
    Lock.@Nullable Takeover taken) {
  public static final Comparator<Tracked> BY_PATH = (a, b) -> a.path.compareTo(b.path);

  public static Tracked of(TreeEntry base, long asOf) {
    return new Tracked(base.path(), base, null, asOf, false, "", null, null);
  }

  public static Tracked added(ProjectPath path, @Nullable TreeEntry origin) {
    return new Tracked(path, null, origin, 0, false, "", null, null);
  }

  public TreeEntry requireBase() {
    return requireNonNull(base);
  }

  /** Its name on the server, under which it is locked. */
  public ProjectPath basePath() {
    return base == null ? path : base.path();
  }

  public boolean isMoved() {
    return !path.equals(basePath());
  }

  public Tracked at(ProjectPath place) {
    return new Tracked(place, base, origin, asOf, locked, stamp, conflict, taken);
  }

  public Tracked rebased(TreeEntry revision, long changeset) {
    return new Tracked(path, revision, null, changeset, locked, "", conflict, taken);
  }

  public Tracked withLock(boolean held) {
    return new Tracked(path, base, origin, asOf, held, stamp, conflict, null);
  }

  public Tracked takenBy(Lock.@Nullable Takeover taker) {
    return new Tracked(path, base, origin, asOf, false, stamp, conflict, taker);
  }

  public Tracked withStamp(String look) {
    return new Tracked(path, base, origin, asOf, locked, look, conflict, taken);
  }

  public Tracked withConflict(@Nullable Conflict open) {
    return new Tracked(path, base, origin, asOf, locked, stamp, open, taken);
  }
}
