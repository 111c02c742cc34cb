package weft.sccs.format;

import java.io.IOException;

/** A refusal of a classic command. Its message is a byte string, and does not name the s-file. */
public final class SccsException extends IOException {
  private static final long serialVersionUID = 1;

  private final String code;

  /** {@code code} is the key under which {@code sccshelp} has the way out, such as ge4. */
  public SccsException(String code, String message) {
    super(message);
    this.code = code;
  }

  public String code() {
    return code;
  }
}
