package weft.disc.iso;

import java.io.IOException;

/** Damage to one part of a disc, which need not stop the reading of the rest. */
public final class Unreadable extends IOException {
  private static final long serialVersionUID = 1;

  public Unreadable(String message) {
    super(message);
  }

  public Unreadable(String message, IOException cause) {
    super(message, cause);
  }
}
