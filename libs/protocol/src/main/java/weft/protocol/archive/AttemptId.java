package weft.protocol.archive;

import java.util.UUID;

/** What an agent claims. Volumes, copies and attempts count from 1. */
public record AttemptId(UUID job, int volume, int copy, int attempt) {
  /** The copy that goes to a remote store, and not to a disc. */
  public static final int REMOTE = 0;
}
