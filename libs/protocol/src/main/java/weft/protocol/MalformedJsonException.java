package weft.protocol;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** JSON that is well formed, but is not the value that was expected. */
public final class MalformedJsonException extends IOException {
  private static final long serialVersionUID = 1;

  private final String fault;

  /** {@code fault} completes the sentence "the JSON ...". */
  MalformedJsonException(String fault, @Nullable Throwable cause) {
    super("the JSON " + fault, cause);
    this.fault = fault;
  }

  public String fault() {
    return fault;
  }
}
