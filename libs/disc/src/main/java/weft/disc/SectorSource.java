package weft.disc;

import java.io.IOException;

/** A disc or an image, as sectors of 2,048 bytes. */
@FunctionalInterface
public interface SectorSource {
  /** Returns all of the sectors, or throws if one is unreadable or past the end. */
  byte[] read(long first, int count) throws IOException;
}
