package weft.locks;

import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.locks.Lock;
import weft.protocol.locks.WorkspaceId;

/** A lock belongs to one user in one workspace, on one branch of a project. */
record Holder(ProjectName project, RefName branch, String user, WorkspaceId workspace) {
  boolean owns(Lock lock) {
    return user.equals(lock.user()) && workspace.id().equals(lock.workspace().id());
  }
}
