package weft.protocol.history;

import weft.protocol.Limits;
import weft.protocol.Texts;

/** What a changeset's comment should have been. */
public record NewComment(String comment) {
  public NewComment {
    Texts.require("the comment", comment, Limits.COMMENT_BYTES);
  }
}
