package weft.protocol.locks;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;

/**
 * An edit lock.
 *
 * @param number counts the project's locks
 * @param idle its holder has not asked for it again in a long time; it holds all the same
 * @param takeover how it was got, if from another holder
 */
public record Lock(
    ProjectName project,
    long number,
    RefName branch,
    ProjectPath path,
    Reach reach,
    String user,
    WorkspaceId workspace,
    Instant since,
    boolean idle,
    @Nullable Takeover takeover) {
  /** Whom it keeps out. */
  public enum Reach {
    /** Only those who want to move or delete the file. */
    JOINT,
    /** Everyone else on its branch. */
    EXCLUSIVE,
    /** Everyone else, since the file cannot be merged. */
    ALL_BRANCHES
  }

  /** The other party to a takeover, and the reason that the taker gave. */
  public record Takeover(String user, String reason) {}
}
