package weft.scsi.cd;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** The 96 bytes beside each sector. Each has one bit of the channels P and Q, and six of R to W. */
public final class SubChannel {
  public static final int BYTES = 96;

  /** Q has ten bytes and a CRC. */
  public static final int Q_BYTES = 12;

  /** Control bits. */
  public static final int PRE_EMPHASIS = 1;

  public static final int COPY_PERMITTED = 2;
  public static final int DATA = 4;
  public static final int FOUR_CHANNELS = 8;

  private SubChannel() {}

  /**
   * Where a sector is. {@code track} is 0xAA in the lead-out, and {@code relative} counts down in a
   * pause.
   */
  public static byte[] position(int control, int track, int index, long relative, long address) {
    byte[] q = start(control, 1);
    q[1] = track == 0xAA ? (byte) track : Msf.bcd(track);
    q[2] = Msf.bcd(index);
    Msf.ofFrames(relative).putBcd(q, 3);
    Msf.ofAddress(address).putBcd(q, 7);
    return sealed(q);
  }

  /** An entry of the lead-in. {@code point} is a track's number, or from 0xA0 on. */
  public static byte[] tocEntry(
      int control, int adr, int point, Msf running, int zero, byte[] pointer) {
    byte[] q = start(control, adr);
    q[2] = point >= 0xA0 ? (byte) point : Msf.bcd(point);
    running.putBcd(q, 3);
    q[6] = (byte) zero;
    System.arraycopy(pointer, 0, q, 7, 3);
    return sealed(q);
  }

  /** {@code number} has 13 digits. */
  public static byte[] catalogue(int control, String number, long address) {
    byte[] q = start(control, 2);
    System.arraycopy(HexFormat.of().parseHex(number + "0"), 0, q, 1, 7);
    q[9] = Msf.bcd(Msf.ofAddress(address).frame());
    return sealed(q);
  }

  /** {@code code} has five capitals or digits, and then seven digits. */
  public static byte[] isrc(int control, String code, long address) {
    byte[] q = start(control, 3);
    ByteBuffer.wrap(q)
        .putInt(
            1,
            code.substring(0, 5).chars().reduce(0, (bits, letter) -> bits << 6 | (letter - '0'))
                << 2)
        .put(5, HexFormat.of().parseHex(code.substring(5) + "0"));
    q[9] = Msf.bcd(Msf.ofAddress(address).frame());
    return sealed(q);
  }

  /** Sets P and Q in the 96 bytes at {@code at}, and leaves R to W. */
  public static void put(boolean p, byte[] q, byte[] into, int at) {
    for (int bit = 0; bit < BYTES; bit++) {
      into[at + bit] =
          (byte)
              ((p ? 0x80 : 0) | (q[bit / 8] >> (7 - bit % 8) & 1) << 6 | (into[at + bit] & 0x3F));
    }
  }

  public static byte[] q(byte[] from, int at) {
    byte[] q = new byte[Q_BYTES];
    for (int bit = 0; bit < BYTES; bit++) {
      q[bit / 8] |= (byte) ((from[at + bit] >> 6 & 1) << (7 - bit % 8));
    }
    return q;
  }

  public static boolean isSound(byte[] q) {
    return Arrays.equals(q, 0, Q_BYTES, sealed(Arrays.copyOf(q, Q_BYTES)), 0, Q_BYTES);
  }

  /**
   * Fills R to W with the next four of the CD-Text packs, which repeat for as long as the lead-in
   * lasts.
   */
  public static void putText(ByteBuffer packs, long sector, byte[] into, int at) {
    for (int n = 0; n < BYTES; n += 4) {
      int from = (int) ((sector * 72 + n / 4 * 3L) % packs.capacity());
      int bits = (packs.get(from) & 0xFF) << 16 | packs.getChar(from + 1);
      for (int part = 0; part < 4; part++) {
        into[at + n + part] = (byte) (bits >> (18 - 6 * part) & 0x3F);
      }
    }
  }

  private static byte[] start(int control, int adr) {
    byte[] q = new byte[Q_BYTES];
    q[0] = (byte) (control << 4 | adr);
    return q;
  }

  private static byte[] sealed(byte[] q) {
    int crc = 0;
    for (int bit = 0; bit < 80; bit++) {
      crc = crc << 1 ^ (((crc >> 15 ^ q[bit / 8] >> (7 - bit % 8)) & 1) == 0 ? 0 : 0x1021);
    }
    ByteBuffer.wrap(q).putShort(10, (short) ~crc);
    return q;
  }
}
