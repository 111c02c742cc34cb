package weft.convert.svn;

import java.io.IOException;

/** A dump is cut short, or is not as its format demands. */
final class MalformedDumpException extends IOException {
  private static final long serialVersionUID = 1;

  MalformedDumpException(String cause) {
    super(cause);
  }
}
