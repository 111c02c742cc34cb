package weft.workspace.state;

import org.jspecify.annotations.Nullable;
import weft.protocol.Reason;

/**
 * Why a workspace refuses something, or tells its user of it. The command line words the way out.
 */
public enum WorkspaceReason implements Reason {
  LOCK_HELD_ELSEWHERE,
  EDIT_OUTDATED,
  SERVER_SET_BACK,
  BRANCH_LOST,
  WORKSPACE_EXISTS,
  NO_WORKSPACE,
  NOT_TRACKED,
  IN_NEITHER_VERSION,
  REMOVED_HERE,
  NOT_AT_TIP,
  UNCOMMITTED_CHANGES,
  IGNORED,
  TRACKED_ALREADY,
  MOVED_FILE_MISSING,
  NOTHING_TO_CHECK_IN,
  MERGE_INCOMPLETE,
  OPEN_FILE_MISSING,
  MERGE_OF_OWN_BRANCH,
  NO_SUCH_SID,
  NO_PARENT,
  NO_CONFLICTS,
  NO_SUCH_CONFLICT,
  LOCKS_BEFORE_SWITCH,
  UNRESOLVED_CONFLICTS,
  LOCK_TAKEN,
  LOCK_LOST,
  CHANGED_DURING_UPDATE,
  CHECKOUT_UNFINISHED,
  WORK_LOST_BY_SERVER;

  @Override
  public @Nullable String advice() {
    return null;
  }
}
