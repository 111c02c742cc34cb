package weft.scsi.command;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The commands that read sectors. {@code retries} is how often a medium error is tried again. */
public record Reads(Device device) {
  public static final int FORCE_UNIT_ACCESS = 0x08;

  /** Reads 2,048 bytes of each from the medium, whatever the drive's cache holds. */
  public byte[] fromMedium(long first, int count, int retries) throws IOException {
    return read(first, count, FORCE_UNIT_ACCESS, retries);
  }

  /** The same, but the drive may use its cache. */
  public byte[] data(long first, int count, int retries) throws IOException {
    return read(first, count, 0, retries);
  }

  /**
   * READ CD: 2,352 bytes of each, then 294 of C2 error bits and 96 of raw sub-channel, if wanted.
   */
  public byte[] raw(long first, int count, boolean c2, boolean subChannel, int retries)
      throws IOException {
    ByteBuffer cdb =
        Opcode.READ_CD
            .cdb()
            .putInt(2, (int) first)
            .putShort(7, (short) count)
            .put(9, (byte) (c2 ? 0xFA : 0xF8))
            .put(10, (byte) (subChannel ? 1 : 0));
    return device.read(cdb, count * (2352 + (c2 ? 294 : 0) + (subChannel ? 96 : 0)), retries);
  }

  private byte[] read(long first, int count, int flags, int retries) throws IOException {
    return device.read(
        Opcode.READ.cdb().put(1, (byte) flags).putInt(2, (int) first).putShort(7, (short) count),
        count * Device.SECTOR,
        retries);
  }
}
