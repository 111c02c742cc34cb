package weft.protocol;

import weft.chunks.Chunker;

/** The stated limits. Each is far above real use, and is refused by name. */
public final class Limits {
  public static final long FILE_BYTES = 64L << 30;

  /** Encoding makes a file's s-file 38% larger. */
  private static final long S_FILE_BYTES = 2 * FILE_BYTES;

  public static final long CHUNKS_PER_FILE = FILE_BYTES / Chunker.SMALLEST;
  public static final int FILES_PER_REQUEST = 250_000;
  public static final int COMMENT_BYTES = 64 << 10;
  public static final int JSON_BYTES = 64 << 20;
  public static final int PAGE = 1000;
  public static final int TREE_PAGE = 20_000;

  /** The changes that a reply lists within a changeset. */
  public static final int CHANGES = 20_000;

  /** The longest target that Linux gives a symbolic link. */
  public static final int LINK_BYTES = 4095;

  private Limits() {}

  /** Refuses a file that is too large. {@code location} is its path in a project or a tree. */
  public static void requireSize(String location, long bytes) {
    boolean sFile = ("/" + location).contains("/SCCS/");
    if (bytes > (sFile ? S_FILE_BYTES : FILE_BYTES)) {
      throw Problem.Kind.TOO_LARGE.because(
          location + " is over " + (sFile ? 128 : 64) + " GiB", "split it, or leave it out");
    }
  }
}
