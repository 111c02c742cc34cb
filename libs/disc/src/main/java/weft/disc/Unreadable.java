package weft.disc;

import java.io.IOException;

/** Damage to one part of a disc, which need not stop the reading of the rest. */
final class Unreadable extends IOException {
  private static final long serialVersionUID = 1;

  Unreadable(String message) {
    super(message);
  }

  Unreadable(String message, IOException cause) {
    super(message, cause);
  }
}
