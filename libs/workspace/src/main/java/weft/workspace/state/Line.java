package weft.workspace.state;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import weft.model.RefName;
import weft.protocol.history.Position;

/**
 * What a workspace follows: a branch's tip, or that branch as it stood at one changeset or time.
 */
public record Line(RefName branch, @Nullable Long changeset, @Nullable Instant time) {
  public Line(RefName branch, @Nullable Long changeset) {
    this(branch, changeset, null);
  }

  public static Line of(Position position) {
    return new Line(
        position.branch(), position.tip() ? null : position.changeset(), position.time());
  }

  /** As the API takes it. */
  public String at() {
    return changeset == null ? branch.value() : branch + "@" + (time == null ? changeset : time);
  }
}
