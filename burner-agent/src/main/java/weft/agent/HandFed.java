package weft.agent;

import java.nio.file.Path;
import weft.protocol.archive.BurnOrder;
import weft.scsi.DeviceName;

/** One drive, whose discs a person changes. */
record HandFed(DeviceName next) implements Feeder {
  @Override
  public String name() {
    return next.toString();
  }

  @Override
  public boolean isSimulated() {
    return next.simulatedDisc().isPresent();
  }

  @Override
  public DeviceName load(BurnOrder order) {
    return next;
  }

  @Override
  public DeviceName reload(BurnOrder order) {
    return next;
  }

  @Override
  public String unload(BurnOrder order, DeviceName device, boolean verified) {
    return device.simulatedDisc().map(Path::toString).orElse(device.toString());
  }
}
