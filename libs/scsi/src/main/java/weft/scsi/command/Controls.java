package weft.scsi.command;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The commands that set a drive up, and leave its disc as it is. */
public record Controls(Device device) {
  /** As a speed: as fast as drive and disc allow. */
  public static final int FASTEST = 0xFFFF;

  public void lockTray(boolean locked) throws IOException {
    device.tell(Opcode.PREVENT_ALLOW_MEDIUM_REMOVAL.cdb().put(4, (byte) (locked ? 1 : 0)));
  }

  /** Some drives have no lock. A disc that is taken out fails its burn all the same. */
  public void lockTrayIfItCan(boolean locked) {
    try {
      lockTray(locked);
    } catch (IOException _) {
      // Nothing else depends on the lock.
    }
  }

  public void load() throws IOException {
    device.tell(Opcode.START_STOP_UNIT.cdb().put(4, (byte) 3));
  }

  public void eject() throws IOException {
    lockTray(false);
    openTray();
  }

  void openTray() throws IOException {
    device.tell(Opcode.START_STOP_UNIT.cdb().put(4, (byte) 2));
  }

  /** {@code page} starts with its code. */
  public void selectPage(ByteBuffer page) throws IOException {
    byte[] list = new byte[8 + page.capacity()];
    page.get(0, list, 8, page.capacity());
    list[8] &= 0x3F;
    device.tell(
        Opcode.MODE_SELECT.cdb().put(1, (byte) 0x10).putShort(7, (short) list.length), list);
  }

  /** Speeds are in kB/s. A drive takes the next lower one that it has. */
  public void setSpeed(Medium medium, int reading, int writing) throws IOException {
    if (medium.family() == Medium.Family.CD) {
      device.tell(
          Opcode.SET_CD_SPEED
              .cdb()
              .putShort(2, (short) Math.min(reading, FASTEST))
              .putShort(4, (short) Math.min(writing, FASTEST)));
      return;
    }
    byte[] descriptor = new byte[28];
    ByteBuffer.wrap(descriptor)
        .putInt(8, (int) device.queries().lastStreamedSector())
        .putInt(12, unlimited(reading))
        .putInt(16, 1000)
        .putInt(20, unlimited(writing))
        .putInt(24, 1000);
    device.tell(Opcode.SET_STREAMING.cdb().putShort(9, (short) descriptor.length), descriptor);
  }

  private static int unlimited(int speed) {
    return speed == FASTEST ? 0x10000000 : speed;
  }
}
