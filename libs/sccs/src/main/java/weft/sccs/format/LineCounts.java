package weft.sccs.format;

import weft.sccs.bytes.Bytes;

/** What a delta did to the lines of its predecessor. */
public record LineCounts(long inserted, long deleted, long unchanged) {
  private static final int MAX_IN_TABLE = 99_999;

  public String inTable() {
    return field(inserted) + "/" + field(deleted) + "/" + field(unchanged);
  }

  private static String field(long count) {
    return Bytes.padded((int) Math.min(count, MAX_IN_TABLE), 5);
  }
}
