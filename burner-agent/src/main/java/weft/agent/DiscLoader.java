package weft.agent;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import weft.scsi.DeviceName;

/** How discs get into the recorder and out of it. */
sealed interface DiscLoader permits ManualLoader, SimulatedLoader {
  /** Reads {@code weft.agent.recorder}. */
  static DiscLoader parse(String setting) {
    String name = setting.strip().replaceFirst("^dev=", "");
    try {
      return name.startsWith(SimulatedLoader.PREFIX)
          ? SimulatedLoader.parse(name)
          : new ManualLoader(DeviceName.parse(name));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("weft.agent.recorder: " + e.getMessage(), e);
    }
  }

  String name();

  boolean isSimulated();

  /** The recorder with the disc that a burn would get now. */
  DeviceName next() throws IOException;

  /** The recorder with the disc that is to get this name. */
  DeviceName load(String disc) throws IOException;

  /** The recorder with the disc that an attempt was writing. */
  DeviceName reload(String disc) throws IOException;

  /** The recorder with whichever of these discs is at hand, by name. */
  Map<String, DeviceName> atHand(List<String> discs) throws IOException;

  /** Puts a written disc away, and says where it is. The drive must be closed. */
  String unload(String disc, DeviceName device, boolean worthKeeping) throws IOException;
}
