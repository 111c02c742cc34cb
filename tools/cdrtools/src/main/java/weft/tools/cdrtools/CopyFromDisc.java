package weft.tools.cdrtools;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import weft.scsi.command.Device;
import weft.scsi.reading.C2Scan;
import weft.scsi.reading.CloneToc;
import weft.scsi.reading.DiscLayout;
import weft.scsi.reading.FullToc;
import weft.scsi.reading.MappedImage;
import weft.scsi.reading.PlainImage;
import weft.scsi.reading.ReadPass;
import weft.scsi.reading.SectorRange;
import weft.scsi.reading.SectorReader;
import weft.scsi.reading.Sink;
import weft.scsi.reading.Uncorrected;

/**
 * Reads a disc into a file, or only scans or times it. It returns only if the output is whole and
 * synced.
 */
final class CopyFromDisc {
  private final ToolOutput console;
  private final Device device;
  private final ReadOptions options;
  private final ReadReports reports;
  private final SectorReader reader;
  private final DiscLayout layout;

  CopyFromDisc(ToolOutput console, Device device, ReadOptions options) throws IOException {
    this.console = console;
    this.device = device;
    this.options = options;
    reports = new ReadReports(console, device);
    reader = new SectorReader(device, options.form, console.interrupted()::get);
    layout = DiscLayout.of(device);
  }

  void run() throws IOException {
    Optional<FullToc> toc =
        options.has("clone fulltoc") ? Optional.of(fullToc()) : Optional.empty();
    if (toc.isPresent() && !options.has("clone")) {
      CloneToc.save(tocFile(options.value("f").orElse("-")), toc.get().bytes());
      return;
    }
    reports.capacity(layout.end());
    if (layout.hasOpenSession()) {
      console.warn("the last session is open, and is not read; `cdrecord -fix` may close it");
    }
    Optional<SectorRange> sectors = options.sectorsUpTo(layout.end());
    // Before the drive stops correcting, so that a run-out still shows as one.
    ReadPass reading =
        new ReadPass(
            reader, layout, sectors, policy(sectors.map(SectorRange::count).orElse(layout.end())));
    String name =
        options.has("f")
            ? options.value("f").orElseThrow()
            : options.has("c2scan meshpoints") || reading.range().isEmpty()
                ? "/dev/null"
                : new Questions(console).fileName();
    Optional<byte[]> tocFile =
        toc.isPresent() ? Optional.of(CloneToc.of(toc.get(), layout, reader)) : Optional.empty();
    console.tell("Copy from SCSI (%s) disk to file '%s'\n", device, name);
    boolean lacksMore;
    try (Closeable _ = correction()) {
      lacksMore = copy(reading, name);
    }
    if (tocFile.isPresent() && (reading.sectorsRead() > 0 || options.has("map"))) {
      CloneToc.save(tocFile(name), tocFile.get());
    }
    requireWhole(reading, lacksMore);
  }

  private FullToc fullToc() throws IOException {
    if (!layout.isCd()) {
      throw new IOException(
          device
              + " holds a "
              + layout.medium().title()
              + ", and -clone and -fulltoc are for CDs; read it with f= alone");
    }
    FullToc toc = new FullToc(device.queries().fullToc());
    reports.toc(toc);
    return toc;
  }

  private Path tocFile(String image) {
    return image.equals("-") || image.equals("/dev/null")
        ? console.resolve("toc.dat")
        : CloneToc.beside(console.resolve(image));
  }

  /** No transfer spans two mesh points. */
  private ReadPass.Policy policy(long sectors) {
    return new ReadPass.Policy(
        Math.clamp(sectors / options.meshPoints.orElse(1), 1, options.sectorsPerTransfer(device)),
        options.retries,
        options.keepsGoing());
  }

  /** Only -nocorr insists, since most drives leave whole sectors as they are in any case. */
  private Closeable correction() throws IOException {
    if (options.has("nocorr")) {
      console.warn("-nocorr: the drive does not check the data, so the image may hold errors");
      return new Uncorrected(device);
    }
    Closeable unchanged = () -> {};
    return options.has("edc-corr c2scan")
        ? Device.<Closeable>ifSupported(() -> new Uncorrected(device)).orElse(unchanged)
        : unchanged;
  }

  /** Says whether a map lacks sectors that this disc does not have. */
  private boolean copy(ReadPass reading, String name) throws IOException {
    boolean truncate = !options.has("notrunc");
    Optional<String> map = options.value("map");
    if (map.isPresent() && !reading.range().isEmpty()) {
      MappedImage image =
          MappedImage.open(
              console.resolve(name),
              console.resolve(map.get()),
              reading,
              layout,
              truncate && options.sectors.isEmpty());
      try {
        copy(reading, image);
      } catch (IOException e) {
        console.warn("the same command goes on from what " + map.get() + " lists");
        throw e;
      }
      return options.sectors.isEmpty() && image.lacksSectorsFrom(reading.range().end());
    }
    Sink image =
        name.equals("-")
            ? PlainImage.inStream(console.out(), options.form)
            : PlainImage.inFile(console.resolve(name), options.form, truncate);
    if (options.has("c2scan")) {
      C2Scan scan =
          new C2Scan(
              image,
              (address, firstByte, bits, count) ->
                  console.print(
                      "C2 in sector: %3d first at byte: %4d (0x%02X) total: %4d errors\n",
                      address, firstByte, bits, count));
      copy(reading, scan);
      reports.c2(scan, reading.lostCount());
    } else {
      copy(reading, image);
    }
    return false;
  }

  private void copy(ReadPass reading, Sink sink) throws IOException {
    CopyMeter meter = new CopyMeter(console, options, reading.range(), layout.medium());
    try (sink) {
      reading.copyTo(sink, meter);
    } catch (IOException e) {
      console.tell("\n");
      meter.listErrors(reading);
      throw e;
    }
    meter.finish(
        options.keepsGoing() || reading.lost().isEmpty()
            ? reading.range().end()
            : reading.lost().getFirst().first(),
        reading.sectorsRead());
    meter.listErrors(reading);
    if (options.has("edc-corr")) {
      console.tell("Corrected by EDC and ECC: %d sector(s).\n", reader.corrected());
    }
    if (reading.withoutData() > 0) {
      console.tell(
"""
%d sector(s) of run-out or between tracks were not read.
A track from -tao ends in two such sectors; on one from -sao they would be lost data.
""",
          reading.withoutData());
    }
  }

  private void requireWhole(ReadPass reading, boolean lacksMore) throws IOException {
    if (reading.lostCount() > 0) {
      String wayOut =
          options.has("c2scan")
              ? "copy the disc with map= while the rest can be read"
              : options.has("map")
                  ? "the same command tries them again, also with another drive or another copy of the disc"
                  : options.keepsGoing()
                      ? "with map=FILE, later reads can fill them in"
                      : "-noerror reads on past it, and with map=FILE later reads can fill it in";
      throw new IOException(reading.lostCount() + " sector(s) could not be read; " + wayOut);
    }
    if (lacksMore) {
      throw new IOException(
          "the map lists unread sectors past this disc's last, "
              + (reading.range().end() - 1)
              + "; load the copy that has them");
    }
    if (options
        .sectors
        .filter(asked -> asked.end() > layout.end() && !asked.isEmpty())
        .isPresent()) {
      throw new IOException(
          "sectors="
              + options.sectors.orElseThrow()
              + " goes past the disc's end, so only sectors="
              + reading.range()
              + " were read");
    }
  }
}
