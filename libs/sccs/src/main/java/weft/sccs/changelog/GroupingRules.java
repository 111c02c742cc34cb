package weft.sccs.changelog;

import java.time.Duration;

/**
 * When deltas with the same author and comment belong together.
 *
 * @param window the longest time between the first and the last delta of a group
 * @param repeatsFiles whether a group may have successive deltas of one file
 */
public record GroupingRules(Duration window, boolean repeatsFiles) {
  public static final GroupingRules DEFAULT = new GroupingRules(Duration.ofDays(1));

  public GroupingRules {
    if (window.isNegative()) {
      throw new IllegalArgumentException("the window is negative: " + window);
    }
  }

  public GroupingRules(Duration window) {
    this(window, false);
  }
}
