package weft.tools.cdrtools;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import weft.scsi.command.Device;
import weft.scsi.reading.Patching;
import weft.scsi.reading.SectorRange;

/** {@code -w}: writes a file over a disc's sectors. It returns only if they read back the same. */
record CopyToDisc(ToolOutput console, Device device, ReadOptions options) {
  void run() throws IOException {
    long room = Patching.room(device);
    new ReadReports(console, device).capacity(room);
    SectorRange range = options.sectors.orElse(new SectorRange(0, room));
    if (range.end() > room) {
      throw new IOException(
          "sectors=" + range + " goes past the disc's end; it has sectors=0-" + room);
    }
    String name =
        options.has("f") ? options.value("f").orElseThrow() : new Questions(console).fileName();
    if (name.equals("-")) {
      write(console.in(), name, range);
      return;
    }
    Path file = console.resolve(name);
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a directory; name an image");
    }
    long sectors = Math.ceilDiv(Files.size(file), Device.SECTOR);
    if (options.sectors.isEmpty() && sectors > room) {
      throw new IOException(
          file
              + " needs "
              + sectors
              + " sectors, and the disc holds "
              + room
              + "; load a larger one");
    }
    try (InputStream in = Files.newInputStream(file)) {
      write(
          in,
          name,
          sectors == 0
              ? range
              : new SectorRange(range.first(), Math.min(range.end(), range.first() + sectors)));
    }
  }

  private void write(InputStream in, String name, SectorRange range) throws IOException {
    console.tell("Copy from file '%s' to SCSI (%s) disk\n", name, device);
    CopyMeter meter = new CopyMeter(console, options, range, device.queries().medium());
    SectorRange written;
    try {
      written =
          new Patching(device, options.sectorsPerTransfer(device), console.interrupted()::get)
              .write(in, range, meter::reading);
    } catch (IOException e) {
      console.tell("\n");
      console.warn("the disc may be partly overwritten; it can be written again");
      throw e;
    }
    meter.finish(written.end(), written.count());
    if (written.isEmpty() && !range.isEmpty()) {
      throw new IOException("'" + name + "' is empty, so nothing was written");
    }
    if (options.sectors.isEmpty() && in.read() >= 0) {
      throw new IOException(
          "'"
              + name
              + "' goes on after the "
              + written.count()
              + " sectors that were written; load a larger disc");
    }
    console.tell("Verified: the disc holds what was sent.\n");
  }
}
