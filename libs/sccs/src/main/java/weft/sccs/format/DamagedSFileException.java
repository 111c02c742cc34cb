package weft.sccs.format;

import java.io.IOException;

/** A file cannot be read as an s-file. The message has the line and cause, but not the path. */
public final class DamagedSFileException extends IOException {
  private static final long serialVersionUID = 1L;

  public DamagedSFileException(long line, String cause) {
    super("line " + line + ": " + cause);
  }
}
