package weft.sccs.changelog;

import java.time.Duration;

/**
 * When deltas with the same author and comment belong together.
 *
 * @param window the longest time between the first and the last delta of a group
 * @param repeatsFiles whether a group may have successive deltas of one file
 */
public record Rules(Duration window, boolean repeatsFiles) {
  public static final Rules DEFAULT = new Rules(Duration.ofDays(1));

  public Rules {
    if (window.isNegative()) {
      throw new IllegalArgumentException("the window is negative: " + window);
    }
  }

  public Rules(Duration window) {
    this(window, false);
  }
}
