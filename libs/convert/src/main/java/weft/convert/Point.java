package weft.convert;

import weft.model.RefName;

/** A branch as of a changeset. */
public record Point(RefName branch, long changeset) {
  /** Before the first changeset, where there are no files. */
  public static final Point EMPTY = new Point(RefName.TRUNK, 0);
}
