package weft.scsi.cd;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The 2,352 bytes of a data sector: sync, header, data, and the codes that check and correct them.
 */
public final class Sector {
  public static final int BYTES = 2352;

  /** Where what follows the header starts. */
  public static final int BODY = 16;

  /** In the third byte of an XA subheader. */
  public static final int FORM_2 = 0x20;

  private static final byte[] SYNC = {0, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 0};
  private static final int[] EDC = IntStream.range(0, 256).map(Sector::edcOfByte).toArray();
  private static final byte[] SCRAMBLER = scrambler();

  private Sector() {}

  /** Adds the rest to 2,048 bytes at {@link #BODY}. */
  public static void sealMode1(byte[] sector, long address) {
    header(sector, address, 1);
    putEdc(sector, 0, 2064);
    Arrays.fill(sector, 2068, 2076, (byte) 0);
    SectorParity.add(sector);
  }

  /** Adds the rest to 2,336 bytes at {@link #BODY}, which nothing checks. */
  public static void sealMode2(byte[] sector, long address) {
    header(sector, address, 2);
  }

  /** Adds the rest to a subheader and its data at {@link #BODY}. The subheader tells the form. */
  public static void sealXa(byte[] sector, long address) {
    if ((sector[BODY + 2] & FORM_2) != 0) {
      putEdc(sector, BODY, 2348);
    } else {
      putEdc(sector, BODY, 2072);
      // The parity of form 1 takes the header for zeros, so that a sector can be moved.
      Arrays.fill(sector, SYNC.length, BODY, (byte) 0);
      SectorParity.add(sector);
    }
    header(sector, address, 2);
  }

  public static boolean hasSync(byte[] sector) {
    return Arrays.equals(sector, 0, SYNC.length, SYNC, 0, SYNC.length);
  }

  /** Turns a sector into what the disc holds, and back. */
  public static void scramble(byte[] sector) {
    for (int at = SYNC.length; at < BYTES; at++) {
      sector[at] ^= SCRAMBLER[at];
    }
  }

  /** Mends a mode 1 sector as far as its parity can, and says whether its EDC then holds. */
  public static boolean correctMode1(byte[] sector) {
    System.arraycopy(SYNC, 0, sector, 0, SYNC.length);
    return SectorParity.correct(sector, () -> edc(sector, 0, 2068) == 0);
  }

  /** The same for XA form 1. */
  public static boolean correctForm1(byte[] sector) {
    byte[] header = Arrays.copyOfRange(sector, SYNC.length, BODY);
    Arrays.fill(sector, SYNC.length, BODY, (byte) 0);
    boolean sound = SectorParity.correct(sector, () -> edc(sector, BODY, 2076) == 0);
    System.arraycopy(header, 0, sector, SYNC.length, header.length);
    return sound;
  }

  private static void header(byte[] sector, long address, int mode) {
    System.arraycopy(SYNC, 0, sector, 0, SYNC.length);
    Msf.ofAddress(address).putBcd(sector, SYNC.length);
    sector[BODY - 1] = (byte) mode;
  }

  private static void putEdc(byte[] sector, int from, int to) {
    ByteBuffer.wrap(sector).order(ByteOrder.LITTLE_ENDIAN).putInt(to, edc(sector, from, to));
  }

  private static int edc(byte[] sector, int from, int to) {
    int sum = 0;
    for (int at = from; at < to; at++) {
      sum = sum >>> 8 ^ EDC[(sum ^ sector[at]) & 0xFF];
    }
    return sum;
  }

  private static int edcOfByte(int value) {
    int sum = value;
    for (int bit = 0; bit < 8; bit++) {
      sum = sum >>> 1 ^ ((sum & 1) == 0 ? 0 : 0xD8018001);
    }
    return sum;
  }

  /** The output of the shift register x^15 + x + 1, from 1, lowest bit first. */
  private static byte[] scrambler() {
    byte[] table = new byte[BYTES];
    int register = 1;
    for (int bit = 8 * SYNC.length; bit < 8 * BYTES; bit++) {
      table[bit / 8] |= (byte) ((register & 1) << bit % 8);
      register = register >> 1 | ((register ^ register >> 1) & 1) << 14;
    }
    return table;
  }
}
