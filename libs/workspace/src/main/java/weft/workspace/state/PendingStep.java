package weft.workspace.state;

import org.jspecify.annotations.Nullable;
import weft.model.Mode;
import weft.model.ProjectPath;

/**
 * One file's part in a change of the working files, saved so that it can be finished.
 *
 * @param stamp how {@code before}'s file looked when this was planned
 * @param content its name in the stage; null if the file keeps its own
 * @param isBase that content is the file's new base
 * @param optional if the file has changed since, leave it and its state as they were
 * @param mode of the file that arrives, where files cannot show that themselves
 */
public record PendingStep(
    @Nullable Tracked before,
    String stamp,
    @Nullable ProjectPath to,
    @Nullable String content,
    boolean isBase,
    boolean optional,
    @Nullable Mode mode) {
  /** The path that it vacates. */
  public @Nullable ProjectPath from() {
    return before == null || before.path().equals(to) ? null : before.path();
  }
}
