package weft.protocol.archive;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A copy that is a file in an agent's reach.
 *
 * @param store the identity of the remote store that has it; null for a simulated disc
 * @param missing as it was last reported
 * @param discard the agent should delete it
 */
public record KeptImage(
    String name, String location, @Nullable String store, boolean missing, boolean discard) {
  /** The names of those that have gone, and that are back. */
  public record Changes(List<String> missing, List<String> found) {}
}
