package weft.sccs.changelog;

import java.time.Instant;
import java.util.List;

/**
 * Deltas that were one change, in the order of their paths.
 *
 * @param time that of its first delta, or of a later one that had to wait for another group
 */
public record Group(String user, Instant time, String comment, List<FileDelta> deltas) {
  public Group {
    deltas = List.copyOf(deltas);
  }
}
