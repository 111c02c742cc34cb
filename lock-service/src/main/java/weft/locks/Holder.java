package weft.locks;

import weft.protocol.locks.Lock;
import weft.protocol.locks.WorkspaceId;

/** A lock belongs to one user in one workspace. */
record Holder(String user, WorkspaceId workspace) {
  boolean holds(Lock lock) {
    return user.equals(lock.user()) && workspace.id().equals(lock.workspace().id());
  }
}
