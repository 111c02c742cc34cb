package weft.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * The size that an ISO 9660 file system gives itself.
 *
 * @param consistent whether the size reads the same in both of its byte orders
 */
public record IsoVolume(long blocks, int blockBytes, boolean consistent) {
  /** The sector that holds the primary volume descriptor. */
  public static final int DESCRIPTOR = 16;

  private static final int BLOCKS = 80;
  private static final int BLOCK_BYTES = 128;

  /** Empty if the sector is no primary volume descriptor. */
  public static Optional<IsoVolume> of(byte[] sector) {
    if (sector.length < BLOCK_BYTES + Integer.BYTES
        || !new String(sector, 0, 6, ISO_8859_1).equals("\1CD001")) {
      return Optional.empty();
    }
    ByteBuffer fields = ByteBuffer.wrap(sector).order(ByteOrder.LITTLE_ENDIAN);
    int blocks = fields.getInt(BLOCKS);
    return Optional.of(
        new IsoVolume(
            Integer.toUnsignedLong(blocks),
            fields.getChar(BLOCK_BYTES),
            blocks == Integer.reverseBytes(fields.getInt(BLOCKS + Integer.BYTES))));
  }
}
