package weft.tools.cdrtools;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import weft.scsi.command.Device;

/** {@code -prcap}: mode page 2A in words. */
final class Capabilities {
  static final int PAGE = 0x2A;

  /** Byte, bit, and what it says; an empty line starts a new paragraph. */
  private static final String BITS =
      """
      2 0 read CD-R media
      3 0 write CD-R media
      2 1 read CD-RW media
      3 1 write CD-RW media
      2 3 read DVD-ROM media
      2 4 read DVD-R media
      3 4 write DVD-R media
      2 5 read DVD-RAM media
      3 5 write DVD-RAM media
      3 2 support test writing

      4 4 read Mode 2 Form 1 blocks
      4 5 read Mode 2 Form 2 blocks
      5 0 read digital audio blocks
      5 1 restart non-streamed digital audio reads accurately
      4 7 support Buffer-Underrun-Free recording
      4 6 read multi-session CDs
      2 2 read fixed-packet CD media using Method 2
      5 7 read CD bar code
      5 2 read R-W subcode information
      5 3 return R-W subcode de-interleaved and error-corrected
      7 5 read raw P-W subcode data from lead in
      5 6 return CD media catalog number
      5 5 return CD ISRC information
      5 4 support C2 error pointers
      4 1 deliver composite A/V data

      4 0 play audio CDs
      7 0 support individual volume control setting for each channel
      7 1 support independent mute setting for each channel
      4 2 support digital output on port 1
      4 3 support digital output on port 2

      6 3 support ejection of CD via START/STOP command
      6 2 lock media on power up via prevent jumper
      6 0 allow media to be locked in the drive via PREVENT/ALLOW command
      7 4 support changing side of disk
      7 3 have load-empty-slot-in-changer feature
      7 2 support Individual Disk Present feature
      """;

  private static final List<String> LOADERS =
      List.of(
          "caddy",
          "tray",
          "pop-up",
          "reserved(3)",
          "disc changer",
          "cartridge changer",
          "reserved(6)",
          "reserved(7)");

  private final ToolOutput console;
  private final ByteBuffer page;

  Capabilities(ToolOutput console, Device device) throws IOException {
    this.console = console;
    page = device.queries().modePage(PAGE);
  }

  /** In kB/s. MMC-3 moved it. */
  static int writeSpeed(ByteBuffer page) {
    return word(page, page.capacity() >= 32 ? 28 : 20);
  }

  void print() throws IOException {
    if (page.capacity() < 16) {
      throw new IOException("the drive's page of capabilities is too short to read");
    }
    console.print(
        "\nDrive capabilities, per %s page 2A:\n\n", page.capacity() >= 32 ? "MMC-3" : "MMC");
    for (String line : BITS.lines().toList()) {
      console.print(
          "%s\n",
          line.isEmpty()
              ? ""
              : "  Does "
                  + ((page.get(line.charAt(0) - '0') & (1 << (line.charAt(2) - '0'))) == 0
                      ? "not "
                      : "")
                  + line.substring(4));
    }
    console.print(
        "  Loading mechanism type: %s\n  Is %scurrently in a media-locked state\n\n",
        LOADERS.get((page.get(6) & 0xFF) >> 5), (page.get(6) & 2) == 0 ? "not " : "");
    console.print(
        "  Maximum read  speed: %s\n  Current read  speed: %s\n  Maximum write speed: %s\n  Current write speed: %s\n  Buffer size in KB: %d\n",
        speed(word(page, 8)),
        speed(word(page, 14)),
        speed(word(page, 18)),
        speed(writeSpeed(page)),
        word(page, 12));
    console.print("  Copy management revision supported: %d\n", word(page, 22));
    int speeds = Math.min(word(page, 30), Math.max(0, page.capacity() - 32) / 4);
    if (speeds > 0) {
      console.print("  Number of supported write speeds: %d\n", speeds);
    }
    for (int n = 0; n < speeds; n++) {
      console.print(
          "  Write speed # %d: %s\n",
          n,
          speed(word(page, 34 + 4 * n))
              .replace(" (", (page.get(33 + 4 * n) & 3) == 0 ? " CLV/PCAV (" : " CAV ("));
    }
  }

  private static String speed(int kilobytes) {
    return "%5d kB/s (CD %3dx, DVD %2dx)".formatted(kilobytes, kilobytes / 176, kilobytes / 1385);
  }

  private static int word(ByteBuffer page, int at) {
    return at + 2 <= page.capacity() ? page.getChar(at) : 0;
  }
}
