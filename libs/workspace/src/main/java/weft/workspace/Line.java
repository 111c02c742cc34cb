package weft.workspace;

import org.jspecify.annotations.Nullable;
import weft.protocol.RefName;
import weft.protocol.history.Position;

/** What a workspace follows: a branch's tip, or that branch as it stood at one changeset. */
public record Line(RefName branch, @Nullable Long changeset) {
  public static Line of(Position position) {
    return new Line(position.branch(), position.tip() ? null : position.changeset());
  }

  /** As the API takes it. */
  public String at() {
    return changeset == null ? branch.value() : branch + "@" + changeset;
  }
}
