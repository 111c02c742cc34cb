package weft.protocol.history;

import java.util.List;

/**
 * The digests of consecutive changesets, from number {@code first} on. There are at most {@link
 * #PAGE}, and none past the project's newest.
 */
public record Digests(long first, List<String> digests) {
  public static final int PAGE = 2000;
}
