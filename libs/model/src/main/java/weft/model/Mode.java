package weft.model;

/** What kind of file a path holds. */
public enum Mode {
  FILE,
  EXECUTABLE,
  /** Its content is the link's target. */
  SYMLINK
}
