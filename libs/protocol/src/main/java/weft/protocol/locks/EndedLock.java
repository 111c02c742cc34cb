package weft.protocol.locks;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The record of who held what.
 *
 * @param number counts the project's ended locks
 */
public record EndedLock(
    long number, Lock lock, Instant until, End end, Lock.@Nullable Takeover takenBy) {
  /** How it ended. */
  public enum End {
    CHECKED_IN,
    RELEASED,
    TAKEN
  }
}
