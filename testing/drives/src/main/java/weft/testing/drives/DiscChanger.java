package weft.testing.drives;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import weft.scsi.DeviceName;
import weft.scsi.command.Controls;
import weft.scsi.command.Device;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Transport;

/**
 * A simulated recorder whose disc the initiator can change: WRITE BUFFER in the vendor's mode
 * carries the next {@code sim:} name.
 */
final class DiscChanger implements Transport {
  private static final int WRITE_BUFFER = 0x3B;
  private static final int VENDOR_MODE = 1;

  private Transport drive;

  DiscChanger(String name) throws IOException {
    drive = open(name);
  }

  @Override
  public synchronized Reply execute(Request request) throws IOException {
    if (request.opcode() != WRITE_BUFFER || request.cdb().get(1) != VENDOR_MODE) {
      return drive.execute(request);
    }
    drive.close();
    drive = open(new String(request.dataBytes(), UTF_8));
    // The tray's way out and in tells the initiator that the disc is another.
    Controls controls = new Device("changer", drive, request.timeout()).controls();
    controls.eject();
    controls.load();
    return Reply.GOOD;
  }

  private static Transport open(String name) throws IOException {
    if (!name.startsWith("sim:")) {
      throw new IOException("'" + name + "' is not a simulated recorder; give sim:FILE");
    }
    return DeviceName.parse(name).connect();
  }

  @Override
  public synchronized void close() throws IOException {
    drive.close();
  }
}
