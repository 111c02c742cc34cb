package weft.sccs.format;

/** Something unusual in an s-file that leaves its revisions well defined. */
public record Oddity(Kind kind, String detail) {
  /** What is odd. */
  public enum Kind {
    OVERLAPPING_BLOCKS(true, "blocks that overlap instead of nesting"),
    FIRST_SID(true, "a first SID other than 1.1"),
    REUSED_SID(true, "a removed delta whose SID was used again"),
    DOUBLED_SID(false, "two live deltas with one SID"),
    DOUBLED_ENTRY(false, "a delta that stands twice in the table"),
    REUSED_SERIAL(false, "a removed delta whose serial was used again"),
    BLANK_USER(false, "a delta with no user"),
    STATISTICS(false, "junk in the line statistics"),
    DATE(false, "a malformed date"),
    DATED_BEFORE_PARENT(false, "a delta dated before its parent"),
    EMPTY_LIST(false, "an include, exclude or ignore line with no list"),
    DANGLING_LIST(false, "an include, exclude or ignore list that names no earlier delta"),
    MISPLACED_LINE(false, "a stray or misplaced header line"),
    BODY_START(false, "a body that does not start with an insert block"),
    UNSIGNED_CHECKSUM(false, "the unsigned checksum"),
    BITKEEPER(false, "BitKeeper's extensions"),
    NUL_IN_TEXT(false, "NUL bytes in a text body");

    private final boolean common;
    private final String description;

    Kind(boolean common, String description) {
      this.common = common;
      this.description = description;
    }

    /** Whether so many old files have it that a count says more than a list. */
    public boolean isCommon() {
      return common;
    }

    /** Words that fit after "12 files have". */
    public String description() {
      return description;
    }
  }
}
