package weft.protocol.history;

import org.jspecify.annotations.Nullable;
import weft.model.RefName;
import weft.protocol.Limits;
import weft.protocol.Texts;

/** A branch or tag to be made. {@code at} is as {@link Position} describes it. */
public record NewRef(RefName name, Ref.Kind kind, @Nullable String at, @Nullable String comment) {
  public NewRef {
    if (comment != null) {
      Texts.require("the comment", comment, Limits.COMMENT_BYTES);
    }
  }
}
