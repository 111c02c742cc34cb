package weft.locks;

import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockTarget;

/** A lock as it is stored. One that is not {@code byEdit} lasts only as long as its seal. */
record LockRow(Lock lock, long history, boolean byEdit, @Nullable UUID sealedBy) {
  /** Whether it and a lock on {@code target} concern one another at all. */
  boolean meets(RefName branch, LockTarget target) {
    return lock.branch().equals(branch)
        ? lock.path().composed().equals(target.path().composed())
        : history != 0
            && history == target.history()
            && (lock.reach() == Lock.Reach.ALL_BRANCHES
                || target.reach() == Lock.Reach.ALL_BRANCHES);
  }

  boolean leavesRoomFor(LockTarget target) {
    return lock.reach() == Lock.Reach.JOINT && target.reach() == Lock.Reach.JOINT;
  }

  /** The same row, with each value that very many rows have in common held once. */
  LockRow sharing(Map<Object, Object> values, ProjectPath path) {
    return new LockRow(
        new Lock(
            shared(values, lock.project()),
            lock.number(),
            shared(values, lock.branch()),
            lock.path().equals(path) ? path : lock.path(),
            lock.reach(),
            shared(values, lock.user()),
            shared(values, lock.workspace()),
            shared(values, lock.since()),
            lock.idle(),
            lock.takeover() == null ? null : shared(values, lock.takeover())),
        history,
        byEdit,
        sealedBy == null ? null : shared(values, sealedBy));
  }

  @SuppressWarnings("unchecked") // Equal values are of one class.
  private static <T> T shared(Map<Object, Object> values, T value) {
    return (T) values.computeIfAbsent(value, _ -> value);
  }
}
