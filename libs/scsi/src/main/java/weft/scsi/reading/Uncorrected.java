package weft.scsi.reading;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import weft.scsi.command.Device;

/** While this is open, the drive hands over data sectors without checking or correcting them. */
public final class Uncorrected implements Closeable {
  private static final int ERROR_RECOVERY = 0x01;

  /** Transfer a block that has errors, and apply no ECC. */
  private static final byte AS_READ = 0x21;

  private final Device device;
  private final ByteBuffer before;

  public Uncorrected(Device device) throws IOException {
    this.device = device;
    before = device.queries().modePage(ERROR_RECOVERY);
    device
        .controls()
        .selectPage(ByteBuffer.allocate(before.capacity()).put(before.duplicate()).put(2, AS_READ));
  }

  @Override
  public void close() throws IOException {
    device.controls().selectPage(before);
  }
}
