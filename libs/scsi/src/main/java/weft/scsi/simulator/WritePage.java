package weft.scsi.simulator;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import weft.scsi.command.Device;
import weft.scsi.command.Sense;

/** Mode page 5, as the host left it. */
record WritePage(ByteBuffer page) {
  static final int PACKET = 0;
  static final int TAO = 1;
  static final int AT_ONCE = 2;
  static final int RAW = 3;
  static final int LAYER_JUMP = 4;

  int writeType() {
    return page.get(2) & 0x0F;
  }

  boolean isTest() {
    return (page.get(2) & 0x10) != 0;
  }

  boolean survivesUnderrun() {
    return (page.get(2) & 0x40) != 0;
  }

  boolean allowsNextSession() {
    return (page.get(3) & 0xC0) == 0xC0;
  }

  int trackMode() {
    return page.get(3) & 0x0F;
  }

  int blockType() {
    return page.get(4) & 0x0F;
  }

  int sessionFormat() {
    return page.get(8) & 0xFF;
  }

  /** 0 unless packets are of a fixed size. */
  int packet() {
    return writeType() == PACKET && (page.get(3) & 0x20) != 0 ? page.getInt(10) : 0;
  }

  int subheader() {
    return page.getInt(48);
  }

  String catalogue() throws Refusal {
    return code(16, 13, RecordedCodes.CATALOGUE);
  }

  String isrc() throws Refusal {
    return code(32, 12, RecordedCodes.ISRC);
  }

  void check() throws Refusal {
    boolean rawBlocks = blockType() <= 3;
    Refusal.unless(
        writeType() <= LAYER_JUMP
            && (rawBlocks || (writeType() != RAW && blockType() >= 8 && blockType() <= 13))
            && packet() >= 0
            && packet() <= WriteCache.BYTES / Device.SECTOR,
        Sense.INVALID_PARAMETER);
  }

  private String code(int at, int length, String pattern) throws Refusal {
    return page.get(at) < 0
        ? RecordedCodes.checked(US_ASCII.decode(page.slice(at + 1, length)).toString(), pattern)
        : "";
  }
}
