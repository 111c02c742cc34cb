package weft.protocol.locks;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.Texts;

/**
 * Paths to be locked, or freed, for one workspace.
 *
 * @param branch by default, the trunk
 * @param exclusive no joint lock will do, as for a file that is to be moved or deleted
 * @param takeOver a reason: with one, locks that are in the way are taken from their holders
 * @param merging the files are to get another branch's changes, so they may lack those now
 */
public record LockRequest(
    WorkspaceId workspace,
    @Nullable RefName branch,
    List<ProjectPath> paths,
    boolean exclusive,
    @Nullable String takeOver,
    boolean merging) {
  static final int REASON_BYTES = 1000;

  public LockRequest {
    Texts.requireFiles(paths);
    if (takeOver != null) {
      Texts.require("the reason", takeOver, REASON_BYTES);
    }
  }

  public LockRequest(
      WorkspaceId workspace,
      @Nullable RefName branch,
      List<ProjectPath> paths,
      boolean exclusive,
      @Nullable String takeOver) {
    this(workspace, branch, paths, exclusive, takeOver, false);
  }

  public RefName branchOrTrunk() {
    return branch == null ? RefName.TRUNK : branch;
  }
}
