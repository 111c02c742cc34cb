package weft.locks;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.protocol.RefName;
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
}
