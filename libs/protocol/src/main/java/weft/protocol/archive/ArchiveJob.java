package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.protocol.ProjectName;

/**
 * One archive in the catalogue: {@code GET /api/v1/archives/ID}; newest first, {@code GET
 * /api/v1/archives[?project=NAME][&before=ID][&limit=N]}. Its id is also its snapshot's.
 */
public record ArchiveJob(
    UUID id,
    ProjectName project,
    long changeset,
    String digest,
    Trigger trigger,
    State state,
    Instant created,
    List<Attempt> attempts) {
  /** Who asked for it. */
  public enum Trigger {
    SCHEDULE,
    OPERATOR
  }

  /** Where it stands. */
  public enum State {
    /** An attempt is open, and no agent has claimed it. */
    QUEUED,
    BURNING,
    VERIFIED,
    /** Three attempts failed in a row; it waits for an operator. */
    FAILED,
    /** A later archive took its place before it was burned. */
    SUPERSEDED
  }

  /** One claimed try at one disc. {@code result} is null while it runs. */
  public record Attempt(
      int copy, int attempt, String agent, Instant claimed, @Nullable BurnResult result) {}
}
