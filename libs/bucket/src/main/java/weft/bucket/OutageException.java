package weft.bucket;

import java.io.IOException;

/**
 * The storage cannot be reached, has stalled, or asks for a pause. The same call may work later,
 * and nothing is known about the object.
 */
public final class OutageException extends IOException {
  private static final long serialVersionUID = 1;

  public OutageException(String message, Throwable cause) {
    super(message, cause);
  }
}
