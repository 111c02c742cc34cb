package weft.scsi.simulator;

import static weft.scsi.command.Device.SECTOR;

import java.util.Arrays;

/** The data sectors that were written last, as the host sent them, whatever became of them. */
final class WriteCache {
  static final int BYTES = 2 << 20;
  private static final int SECTORS = BYTES / SECTOR;

  private final int[] addresses = new int[SECTORS];
  private final byte[] data = new byte[BYTES];

  WriteCache() {
    clear();
  }

  void put(int address, byte[] from, int at) {
    addresses[address % SECTORS] = address;
    System.arraycopy(from, at, data, address % SECTORS * SECTOR, SECTOR);
  }

  boolean get(int address, byte[] into, int at) {
    boolean held = address >= 0 && addresses[address % SECTORS] == address;
    if (held) {
      System.arraycopy(data, address % SECTORS * SECTOR, into, at, SECTOR);
    }
    return held;
  }

  void clear() {
    Arrays.fill(addresses, -1);
  }
}
