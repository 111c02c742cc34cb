package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.Limits;
import weft.protocol.Texts;

/**
 * Files that cannot be merged, and that are to go their own way on a branch.
 *
 * @param branch by default, the trunk
 * @param from the other branch; by default, each whose change stands in the way of an edit
 */
public record Divergence(
    @Nullable RefName branch,
    List<ProjectPath> paths,
    @Nullable RefName from,
    @Nullable String comment) {
  public Divergence {
    Texts.requireFiles(paths);
    if (comment != null) {
      Texts.require("the comment", comment, Limits.COMMENT_BYTES);
    }
  }

  public RefName branchOrTrunk() {
    return branch == null ? RefName.TRUNK : branch;
  }

  /** One changeset for each other branch. */
  public record Made(List<Changeset> changesets) {}
}
