package weft.protocol;

/** The stated limits. Each is far above real use, and is refused by name. */
public final class Limits {
  public static final long FILE_BYTES = 4L << 30;
  public static final int FILES_PER_REQUEST = 250_000;
  public static final int PATH_BYTES = 1024;

  /** A file system's 255 bytes, less the {@code s.} of the s-file. */
  public static final int NAME_BYTES = 253;

  public static final int COMMENT_BYTES = 64 << 10;
  public static final int JSON_BYTES = 64 << 20;
  public static final int PAGE = 1000;

  private Limits() {}
}
