package weft.scsi.host;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import weft.scsi.command.Device;
import weft.scsi.command.Identity;
import weft.scsi.command.ScsiException;
import weft.scsi.command.Transport;

/**
 * Another machine's devices, through a remote shell that starts an rscsi server there.
 *
 * @param login {@code host} or {@code user@host}
 * @param shell the program that {@code RSH} names
 * @param server the command that {@code RSCSI} names
 */
public record RemoteHost(String login, String shell, String server) implements Host {
  private static final int BUSES = 256;
  private static final int TARGETS = 16;

  public RemoteHost {
    if (!login.matches("([\\w.][\\w.-]*@)?[\\w.][\\w.-]*")) {
      throw new IllegalArgumentException(
          "'" + login + "' is not a host; write REMOTE:user@host:DEVICE or REMOTE:host:DEVICE");
    }
  }

  @Override
  public SortedMap<ScsiAddress, Identity> scan() throws IOException {
    SortedMap<ScsiAddress, Identity> devices = new TreeMap<>();
    try (RemoteTransport link = connect("")) {
      for (int bus = 0; bus < BUSES; bus++) {
        for (int target = 0, targets = link.hasBus(bus) ? TARGETS : 0; target < targets; target++) {
          ScsiAddress address = new ScsiAddress(bus, target, 0);
          link.select(address);
          try {
            devices.put(
                address, new Device(login, link, Duration.ofSeconds(10)).queries().identity());
          } catch (ScsiException | RemoteTransport.NoAnswer _) {
            // Nothing is at that address.
          }
        }
      }
    }
    return devices;
  }

  @Override
  public Transport open(ScsiAddress address) throws IOException {
    return connect(address.toString());
  }

  @Override
  public Transport open(Path node) throws IOException {
    return connect(node.toString());
  }

  private RemoteTransport connect(String device) throws IOException {
    int at = login.indexOf('@');
    List<String> command =
        at < 0
            ? List.of(shell, login, server)
            : List.of(shell, login.substring(at + 1), "-l", login.substring(0, at), server);
    RemoteTransport link =
        new RemoteTransport(
            login,
            new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start());
    try {
      link.open(device);
      return link;
    } catch (IOException | RuntimeException e) {
      link.close();
      throw e;
    }
  }
}
