package weft.agent;

import io.smallrye.config.PropertiesConfigSource;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Names the agent after its host. It is a source, so that the consumer group can use the name. */
public final class HostNameDefault extends PropertiesConfigSource {
  private static final long serialVersionUID = 1;
  private static final int BELOW_EVERY_SETTING = 10;

  public HostNameDefault() {
    super(hostName(), "the host's name", BELOW_EVERY_SETTING);
  }

  private static Map<String, String> hostName() {
    // The JDK's way asks a name server, and fails for a host that is not listed there.
    Path kernel = Path.of("/proc/sys/kernel/hostname");
    try {
      return Map.of(
          "weft.agent.name",
          Files.isReadable(kernel)
              ? Files.readString(kernel).strip()
              : InetAddress.getLocalHost().getHostName());
    } catch (IOException _) {
      // With no default, start-up asks for the setting.
      return Map.of();
    }
  }
}
