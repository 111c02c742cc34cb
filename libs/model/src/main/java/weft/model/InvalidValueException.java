package weft.model;

/** Text that is no name, path or SID. The message says why; each interface words the way out. */
public final class InvalidValueException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** What is wrong with the text. */
  public enum Reason {
    PROJECT_NAME,
    REF_NAME,
    SID,
    PATH_OUTSIDE,
    PATH_NOT_TEXT,
    PATH_EMPTY,
    PATH_RESERVED,
    PATH_TOO_LONG,
    POLICY
  }

  private final Reason reason;

  InvalidValueException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
