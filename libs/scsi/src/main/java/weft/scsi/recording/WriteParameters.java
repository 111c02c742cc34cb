package weft.scsi.recording;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import weft.scsi.cd.Msf;
import weft.scsi.command.Device;

/** Mode page 5, which tells a CD or DVD-R recorder how to write. */
final class WriteParameters {
  static final int PACKET = 0;
  static final int TRACK_AT_ONCE = 1;
  static final int SESSION_AT_ONCE = 2;
  static final int RAW = 3;
  static final int LAYER_JUMP = 4;

  private static final int CODE = 5;
  private static final int SHORTEST = 52;

  private final Device device;
  private final ByteBuffer page;

  /**
   * Only the length comes from the drive's own page, since another program may have left anything
   * in it.
   */
  WriteParameters(
      Device device, WriteSettings settings, int writeType, int trackMode, int blockType)
      throws IOException {
    this.device = device;
    int length =
        Math.max(
            SHORTEST,
            Device.ifSupported(() -> device.queries().modePage(CODE).capacity()).orElse(0));
    page = ByteBuffer.allocate(length).put(0, (byte) CODE).put(1, (byte) (length - 2));
    page.put(
        2,
        (byte)
            (writeType
                | (settings.has(WriteSettings.Option.BURN_FREE)
                        && device.queries().survivesUnderruns()
                    ? 0x40
                    : 0)
                | (settings.has(WriteSettings.Option.DUMMY) ? 0x10 : 0)));
    page.put(3, (byte) (trackMode | (settings.has(WriteSettings.Option.MULTI) ? 0xC0 : 0)))
        .put(4, (byte) blockType);
    pause(Msf.PAUSE);
  }

  void format(int sessionFormat) {
    page.put(8, (byte) sessionFormat);
  }

  void pause(int sectors) {
    page.putShort(14, (short) sectors);
  }

  void fixedPackets(int sectors) {
    page.put(3, (byte) (page.get(3) | 0x20)).putInt(10, sectors);
  }

  void link(int sectors) {
    page.put(2, (byte) (page.get(2) | 0x20)).put(5, (byte) sectors);
  }

  void copied() {
    page.put(3, (byte) (page.get(3) | 0x10));
  }

  void catalogue(@Nullable String number) {
    code(16, number);
  }

  void isrc(@Nullable String code) {
    code(32, code);
  }

  void send() throws IOException {
    device.controls().selectPage(page);
  }

  private void code(int at, @Nullable String text) {
    if (text != null) {
      page.put(at, (byte) 0x80).put(at + 1, text.getBytes(US_ASCII));
    }
  }
}
