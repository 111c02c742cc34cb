package weft.protocol.locks;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The record of who held what. {@code GET
 * P/locks/record?path=PATH&workspace=ID&end=END&before=NUMBER&limit=N} answers a page, the last to
 * end first; read on until one is empty.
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
