package weft.chunks;

import java.io.IOException;

/** A pack, a range list or a chunk is malformed, damaged or missing. */
public final class ChunkException extends IOException {
  private static final long serialVersionUID = 1;

  public ChunkException(String cause) {
    super(cause);
  }
}
