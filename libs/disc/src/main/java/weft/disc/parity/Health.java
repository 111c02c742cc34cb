package weft.disc.parity;

import java.util.BitSet;

/**
 * What an image's parity says of it.
 *
 * @param sectors the image's size with its parity
 * @param roots how many of a block's 255 sectors may be lost
 * @param mended the damaged sectors whose content is known again
 * @param worstBlock the most of those in one block
 * @param lost the data sectors that are past repair
 * @param whole whether the image, with the mendable sectors mended, matches all its digests
 */
public record Health(
    long sectors, int roots, BitSet mended, int worstBlock, BitSet lost, boolean whole) {
  public long mendable() {
    return mended.cardinality();
  }

  public boolean isSound() {
    return whole && mended.isEmpty();
  }
}
