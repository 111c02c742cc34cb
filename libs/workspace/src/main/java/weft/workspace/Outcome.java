package weft.workspace;

import java.util.Comparator;
import weft.model.ProjectPath;

/**
 * What a command did with one file. {@code detail} follows the path in a sentence, and may be
 * empty.
 */
public record Outcome(Kind kind, ProjectPath path, String detail) {
  public static final Comparator<Outcome> BY_PATH = (a, b) -> a.path.compareTo(b.path);

  /** The last two need the user. */
  public enum Kind {
    UPDATED,
    ADDED,
    MOVED,
    REMOVED,
    MERGED,
    REVERTED,
    RESOLVED,
    CONFLICT,
    KEPT
  }

  public boolean needsUser() {
    return kind == Kind.CONFLICT || kind == Kind.KEPT;
  }
}
