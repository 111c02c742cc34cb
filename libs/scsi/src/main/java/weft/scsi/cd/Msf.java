package weft.scsi.cd;

import java.nio.ByteBuffer;
import java.util.Locale;

/**
 * A time on a CD, with 75 frames to the second. Sector 0 is at 00:02:00, and the lead-in from
 * minute 90 on.
 */
public record Msf(int minute, int second, int frame) {
  /** The sectors of two seconds. */
  public static final int PAUSE = 150;

  private static final int WRAP = 100 * 60 * 75;

  public static Msf ofFrames(long frames) {
    return new Msf((int) (frames / (60 * 75)), (int) (frames / 75 % 60), (int) (frames % 75));
  }

  public static Msf ofAddress(long address) {
    return ofFrames(address + PAUSE + (address < -PAUSE ? WRAP : 0));
  }

  /** Three binary bytes, as MMC replies have them. */
  public static Msf at(ByteBuffer bytes, int at) {
    return new Msf(bytes.get(at) & 0xFF, bytes.get(at + 1) & 0xFF, bytes.get(at + 2) & 0xFF);
  }

  public int frames() {
    return (minute * 60 + second) * 75 + frame;
  }

  public int address() {
    return frames() - PAUSE - (minute >= 90 ? WRAP : 0);
  }

  /** As the disc itself has it. */
  public void putBcd(byte[] bytes, int at) {
    bytes[at] = bcd(minute);
    bytes[at + 1] = bcd(second);
    bytes[at + 2] = bcd(frame);
  }

  public static byte bcd(int number) {
    return (byte) ((number / 10) << 4 | number % 10);
  }

  public static int fromBcd(byte digits) {
    return (digits >> 4 & 0x0F) * 10 + (digits & 0x0F);
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%02d:%02d:%02d", minute, second, frame);
  }
}
