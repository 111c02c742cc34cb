package weft.sccs;

import java.util.Locale;

/** What a delta did to the lines of its predecessor. */
public record LineCounts(long inserted, long deleted, long unchanged) {
  private static final int MAX_IN_TABLE = 99_999;

  String inTable() {
    return String.format(
        Locale.ROOT,
        "%05d/%05d/%05d",
        Math.min(inserted, MAX_IN_TABLE),
        Math.min(deleted, MAX_IN_TABLE),
        Math.min(unchanged, MAX_IN_TABLE));
  }
}
