package weft.tools.cdrtools;

import java.io.IOException;
import java.util.stream.LongStream;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.ScsiException;
import weft.scsi.reading.ReadPass;
import weft.scsi.reading.SectorRange;
import weft.scsi.reading.UnreadableSectors;

/**
 * The progress and summary lines of a copy, which front ends parse. Even their spelling is
 * readom's.
 */
final class CopyMeter implements ReadPass.Listener {
  private static final int CD_SECTORS_PER_SECOND = 75;

  private final ToolOutput console;
  private final ReadOptions options;
  private final SectorRange range;
  private final Medium medium;
  private final long begunAt = System.nanoTime();
  private long pointAt = begunAt;
  private long point;
  private long pointsShown;
  private boolean retried;

  CopyMeter(ToolOutput console, ReadOptions options, SectorRange range, Medium medium) {
    this.console = console;
    this.options = options;
    this.range = range;
    this.medium = medium;
    point = range.first();
    console.tell("end:  %8d\n", range.end());
  }

  @Override
  public void reading(long first, int count) throws IOException {
    meshPoint(first);
    console.tell("addr: %8d cnt: %d\r", first, count);
  }

  @Override
  public void retrying(long first, UnreadableSectors why) {
    retried = true;
    console.tell("\n");
    if (why.getCause() instanceof ScsiException refusal && !options.has("quiet q")) {
      DriveOptions.report(console, options.arguments, refusal);
    }
    console.warn("Input/output error. Cannot read source disk");
    console.warn("Retrying from sector " + first + ".");
  }

  @Override
  public void lost(long address, long total, UnreadableSectors why) {
    console.warn(
        "Input/output error. Error on sector "
            + address
            + " not corrected. Total of "
            + total
            + " errors.");
    if (why.isOtherKind() && total == 1) {
      console.warn("that sector does not hold 2048 bytes of data; -clone reads every kind");
    }
    if (options.keepsGoing()) {
      console.warn("-noerror set, continuing ...");
    }
  }

  /** {@code reached} is the sector after the last that was copied. */
  void finish(long reached, long sectors) throws IOException {
    meshPoint(reached);
    double seconds = Math.max(1, System.nanoTime() - begunAt) / 1e9;
    double kilobytes = sectors * options.form.bytes() / 1024.0;
    console.tell(
        "addr: %8d\nTime total: %.3fsec\n%s %.2f kB at %.1f kB/sec.\n",
        reached, seconds, options.has("w") ? "Wrote" : "Read", kilobytes, kilobytes / seconds);
  }

  void listErrors(ReadPass reading) {
    if (retried) {
      console.tell(
          "Max corected retry count was %d (limited to %d).\n",
          reading.mostRetries(), options.retries);
    }
    if (reading.lostCount() > 0) {
      console.tell(
          "The following %d sector(s) could not be read correctly:\n", reading.lostCount());
      reading
          .lost()
          .forEach(
              part ->
                  LongStream.range(part.first(), part.end())
                      .forEach(address -> console.tell("%d\n", address)));
    }
  }

  /** The speed since the last point, once the read has passed the next. */
  private void meshPoint(long address) throws IOException {
    long due =
        (address - range.first()) * options.meshPoints.orElse(0) / Math.max(1, range.count());
    if (due > pointsShown) {
      long now = System.nanoTime();
      double sectorsPerSecond = (address - point) * 1e9 / Math.max(1, now - pointAt);
      double singleSpeed =
          medium.family() == Medium.Family.CD
              ? CD_SECTORS_PER_SECOND
              : medium.family().singleSpeed() * 1000 / Device.SECTOR;
      console.print(
          "%8d %8.2f\n",
          address,
          options.has("factor")
              ? sectorsPerSecond / singleSpeed
              : sectorsPerSecond * options.form.bytes() / 1000);
      pointsShown = due;
      point = address;
      pointAt = now;
    }
  }
}
