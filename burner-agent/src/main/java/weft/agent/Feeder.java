package weft.agent;

import java.io.IOException;
import weft.protocol.archive.BurnOrder;
import weft.scsi.DeviceName;

/** How discs get into the recorder and out of it. */
sealed interface Feeder permits HandFed, SimulatedLoader {
  /** Reads {@code weft.agent.recorder}. */
  static Feeder parse(String setting) {
    String name = setting.strip().replaceFirst("^dev=", "");
    try {
      return name.startsWith(SimulatedLoader.PREFIX)
          ? SimulatedLoader.parse(name)
          : new HandFed(DeviceName.parse(name));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("weft.agent.recorder: " + e.getMessage(), e);
    }
  }

  String name();

  boolean isSimulated();

  /** The recorder with the disc that a burn would get now. */
  DeviceName next() throws IOException;

  /** The recorder with the disc for an attempt that has written nothing yet. */
  DeviceName load(BurnOrder order) throws IOException;

  /** The recorder with the disc that an attempt was writing. */
  DeviceName reload(BurnOrder order) throws IOException;

  /** Puts a written disc away, and says where it is. The drive must be closed. */
  String unload(BurnOrder order, DeviceName device, boolean verified) throws IOException;
}
