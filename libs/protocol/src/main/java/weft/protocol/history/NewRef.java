package weft.protocol.history;

import org.jspecify.annotations.Nullable;
import weft.model.RefName;
import weft.protocol.Limits;
import weft.protocol.Texts;

/**
 * {@code POST P/refs} makes a branch or tag at AT, in a changeset of its own, and answers the
 * {@link Ref}.
 */
public record NewRef(RefName name, Ref.Kind kind, @Nullable String at, @Nullable String comment) {
  public NewRef {
    if (comment != null) {
      Texts.require("the comment", comment, Limits.COMMENT_BYTES);
    }
  }
}
