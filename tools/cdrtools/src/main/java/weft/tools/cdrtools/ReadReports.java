package weft.tools.cdrtools;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.NavigableMap;
import java.util.Optional;
import weft.scsi.command.Device;
import weft.scsi.command.Opcode;
import weft.scsi.command.ScsiException;
import weft.scsi.reading.C2Scan;
import weft.scsi.reading.FullToc;

/** What readcd says of a drive and its disc, in the form of Debian's readom. */
record ReadReports(ToolOutput console, Device device) {
  private static final int CURRENT_READ_SPEED = 14;
  private static final int OPERATIONS = 1000;

  void speeds() throws IOException {
    Optional<ByteBuffer> page =
        Device.ifSupported(() -> device.queries().modePage(Capabilities.PAGE))
            .filter(known -> known.capacity() >= CURRENT_READ_SPEED + 2);
    if (page.isPresent()) {
      speed("Read ", page.get().getChar(CURRENT_READ_SPEED));
      speed("Write", Capabilities.writeSpeed(page.get()));
    }
  }

  private void speed(String what, int speed) {
    console.tell(
        "%s speed: %5d kB/s (CD %3dx, DVD %2dx).\n", what, speed, speed / 176, speed / 1385);
  }

  void capacity(long sectors) {
    long bytes = sectors * Device.SECTOR;
    console.tell(
        "Capacity: %d Blocks = %d kBytes = %d MBytes = %d prMB\nSectorsize: %d Bytes\n",
        sectors, bytes >> 10, bytes >> 20, bytes / 1_000_000, Device.SECTOR);
  }

  void toc(FullToc toc) {
    NavigableMap<Integer, Long> leadOuts = toc.leadOuts();
    console.tell(
        "TOC len: %d. First Session: %d Last Session: %d.\n",
        toc.bytes().length,
        leadOuts.isEmpty() ? 0 : leadOuts.firstKey(),
        leadOuts.isEmpty() ? 0 : leadOuts.lastKey());
    toc.entries()
        .forEach(
            entry ->
                console.tell(
                    "%s\n", HexFormat.of().withSuffix(" ").withUpperCase().formatHex(entry)));
    leadOuts.forEach((session, address) -> console.tell("Lead out %d: %d\n", session, address));
  }

  void c2(C2Scan scan, long unreadable) throws IOException {
    console.print(
        "Total of %d hard read errors.\nC2 errors total: %d bytes in %d sectors on disk\nC2 errors rate: %f%% \nC2 errors on worst sector: %d, sectors with %d+ C2 errors: %d\n",
        unreadable,
        scan.wrongBytes(),
        scan.wrongSectors(),
        scan.percent(),
        scan.worst(),
        C2Scan.MANY,
        scan.sectorsWithMany());
  }

  void overhead() throws IOException {
    time("TEST UNIT READY", Opcode.TEST_UNIT_READY);
    try {
      time("SEEK_G1 (0)", Opcode.SEEK);
    } catch (ScsiException e) {
      if (!e.sense().isIllegalRequest()) {
        throw e;
      }
      console.warn("the drive does not seek on this disc, so that is not timed");
    }
  }

  private void time(String title, Opcode opcode) throws IOException {
    console.print("Doing %d '%s' operations.\n", OPERATIONS, title);
    long start = System.nanoTime();
    for (int n = 0; n < OPERATIONS; n++) {
      console.requireUninterrupted();
      device.tell(opcode.cdb());
    }
    console.tell("Time total: %.3fsec\n", (System.nanoTime() - start) / 1e9);
  }
}
