package weft.embedded;

import java.io.IOException;

/** Why the stack did not start or stop, and the way out. */
public final class StackException extends IOException {
  private static final long serialVersionUID = 1;

  private final String hint;

  StackException(String cause, String hint) {
    super(cause);
    this.hint = hint;
  }

  public String hint() {
    return hint;
  }
}
