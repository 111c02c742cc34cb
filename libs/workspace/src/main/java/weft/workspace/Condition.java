package weft.workspace;

/** How a file compares with its base. An added file that is there is {@code DIFFERENT}. */
public enum Condition {
  SAME,
  DIFFERENT,
  MISSING,
  BLOCKED
}
