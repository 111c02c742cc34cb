package weft.scsi.recording;

import java.nio.ByteBuffer;
import weft.scsi.cd.Sector;

/** What a track's source holds of each sector. */
public enum SectorType {
  /** Stereo samples of 16 bits, low byte first. */
  AUDIO(2352, 0, 0),
  MODE1(2048, 16, 8),
  MODE2(2336, 16, 9),
  XA_FORM1(2048, 24, 10),
  XA_FORM1_WITH_SUBHEADER(2056, 16, 11),
  XA_FORM2(2324, 24, 12),
  /** A subheader, and then data of the form that it names. */
  XA_MIXED(2332, 16, 13),
  /** All that follows the header of an XA or CD-I sector. */
  XA_WHOLE(2336, 16, -1),
  RAW_MODE1(2352, 0, -1),
  RAW_MODE2(2352, 0, -1);

  private final int bytes;
  private final int offset;
  private final int blockType;

  SectorType(int bytes, int offset, int blockType) {
    this.bytes = bytes;
    this.offset = offset;
    this.blockType = blockType;
  }

  public int bytes() {
    return bytes;
  }

  /** Where those bytes are in a whole sector. */
  int offset() {
    return offset;
  }

  /** Its code in the write parameters, or -1 if a track at once cannot take it. */
  int blockType() {
    return blockType;
  }

  boolean isMode1() {
    return this == MODE1 || this == RAW_MODE1;
  }

  boolean isXa() {
    return this != AUDIO && this != MODE2 && !isMode1();
  }

  /** Makes a whole sector of one whose own bytes are in place. */
  void seal(byte[] sector, long address) {
    if (this == XA_FORM1 || this == XA_FORM2) {
      int submode = this == XA_FORM1 ? 0x08 : Sector.FORM_2;
      ByteBuffer.wrap(sector)
          .putInt(Sector.BODY, submode << 8)
          .putInt(Sector.BODY + 4, submode << 8);
    }
    switch (this) {
      case AUDIO -> {}
      case MODE1, RAW_MODE1 -> Sector.sealMode1(sector, address);
      case MODE2, XA_WHOLE, RAW_MODE2 -> Sector.sealMode2(sector, address);
      case XA_FORM1, XA_FORM1_WITH_SUBHEADER, XA_FORM2, XA_MIXED -> Sector.sealXa(sector, address);
    }
  }
}
