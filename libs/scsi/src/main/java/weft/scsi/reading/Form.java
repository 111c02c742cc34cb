package weft.scsi.reading;

import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Device;

/** What is read of each sector. */
public enum Form {
  /** The data, as the drive corrects it. */
  DATA(Device.SECTOR, Device.SECTOR),
  /** The data, corrected here from the whole sector. */
  CORRECTED(Device.SECTOR, Sector.BYTES),
  /** The whole sector, and its sub-channel. */
  CLONE(Sector.BYTES + SubChannel.BYTES, Sector.BYTES + SubChannel.BYTES),
  /** The whole sector, and a bit for each of its bytes that is known to be wrong. */
  C2(Sector.BYTES + Sector.BYTES / 8, Sector.BYTES + Sector.BYTES / 8);

  private final int bytes;
  private final int transferred;

  Form(int bytes, int transferred) {
    this.bytes = bytes;
    this.transferred = transferred;
  }

  /** In the image. */
  public int bytes() {
    return bytes;
  }

  /** From the drive. */
  public int transferred() {
    return transferred;
  }

  boolean isDataOnly() {
    return bytes == Device.SECTOR;
  }
}
