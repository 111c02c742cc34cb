package weft.tools.cdrtools;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import weft.scsi.command.Controls;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.ScsiException;
import weft.scsi.command.Sense;
import weft.scsi.reading.DiscLayout;

/**
 * {@code readcd} and {@code readom}: checks the whole command line, and only then opens the drive.
 */
final class Readcd {
  private static final int TRANSFER_BYTES = 256 << 10;

  private Readcd() {}

  static List<Argument> parse(List<String> words) throws IOException {
    return Argument.parse(
        words,
        DriveOptions.FLAGS + " " + ReadOptions.FLAGS,
        DriveOptions.VALUED + " " + ReadOptions.VALUED);
  }

  static int run(ToolOutput console, List<Argument> arguments) throws IOException {
    DriveOptions drive = new DriveOptions(console, arguments);
    if (drive.answersWithoutDrive()) {
      return Optical.OK;
    }
    ReadOptions options = new ReadOptions(arguments, drive.transferBytes(TRANSFER_BYTES));
    try (Device device = drive.open()) {
      ReadReports reports = new ReadReports(console, device);
      setSpeed(device, options.speed);
      reports.speeds();
      if (options.namesWork()) {
        perform(console, device, options);
      } else {
        new ReadMenu(console, device, options).run();
      }
    }
    return Optical.OK;
  }

  static void perform(ToolOutput console, Device device, ReadOptions options) throws IOException {
    if (options.has("overhead")) {
      new ReadReports(console, device).overhead();
    } else if (options.has("w")) {
      new CopyToDisc(console, device, options).run();
    } else {
      new CopyFromDisc(console, device, options).run();
    }
  }

  /** A drive that has no such command keeps its speed, as the manual says. */
  private static void setSpeed(Device device, OptionalInt factor) throws IOException {
    Medium medium = DiscLayout.mediumIn(device);
    int speed =
        factor.isEmpty()
            ? Controls.FASTEST
            : (int) Math.ceil(Math.max(1, factor.getAsInt()) * medium.family().singleSpeed()) + 1;
    try {
      device.controls().setSpeed(medium, speed, speed);
    } catch (ScsiException e) {
      if (factor.isPresent() && !e.sense().equals(Sense.INVALID_OPCODE)) {
        throw e;
      }
    }
  }
}
