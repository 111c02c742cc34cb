package weft.scsi.command;

import java.io.IOException;

/** A device that the system would not open or use. */
public final class SystemException extends IOException {
  public static final int BUSY = 16;

  private static final long serialVersionUID = 1;

  private final int errno;

  public SystemException(String message, int errno) {
    super(message);
    this.errno = errno;
  }

  public int errno() {
    return errno;
  }
}
