package weft.tools.cdrtools;

import java.io.IOException;
import java.util.Optional;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Queries;
import weft.scsi.recording.Recording;
import weft.scsi.recording.SectorType;
import weft.scsi.recording.Track;
import weft.scsi.recording.WriteSettings;

/** The lines that tell a burn's sizes and progress, in the form that front ends parse. */
final class BurnMeter implements Recording.Progress {
  private final ToolOutput console;
  private final Device device;
  private final Medium medium;
  private final boolean verbose;
  private long shownMegabytes = -1;
  private long shownSectors;
  private long shownAt;
  private long begunAt;
  private long allSectors;
  private int lowestBuffer = 100;
  private boolean knowsBuffer = true;

  BurnMeter(ToolOutput console, Device device, Medium medium, boolean verbose) {
    this.console = console;
    this.device = device;
    this.medium = medium;
    this.verbose = verbose;
  }

  void printPlan(Recording recording, WriteSettings settings) throws IOException {
    console.print(
        "FIFO size      : %d = %d KB\n", settings.fifoBytes(), settings.fifoBytes() >> 10);
    for (Recording.Planned planned : recording.tracks()) {
      Track track = planned.track();
      boolean audio = track.type() == SectorType.AUDIO;
      int pregap = track.silentPregap() + track.dataPregap() + track.overlap();

      console.print(
          "Track %02d: %-5s %s%s%s%s\n",
          planned.number(),
          audio ? "audio" : "data",
          planned.known()
              ? "%4d MB".formatted((planned.sectors() * track.type().bytes()) >> 20)
              : "unknown length",
          audio
              ? " "
                  + duration(planned.sectors())
                  + (track.flags().contains(Track.Flag.PRE_EMPHASIS)
                      ? " preemp        "
                      : " no preemp     ")
              : "        ",
          track.padding() > 0
              ? " padsize: %4d KB".formatted((track.padding() * track.type().bytes()) >> 10)
              : "",
          pregap > 0 && pregap != Msf.PAUSE ? " pregapsize: %3d".formatted(pregap) : "");
    }
    long end = recording.start() + recording.needed();
    Msf leadOut = Msf.ofAddress(end);
    console.print(
        "Total size:     %4d MB %s = %d sectors\n",
        (recording.needed() * Sector.BYTES) >> 20,
        duration(recording.needed()),
        recording.needed());
    console.print(
        "Lout start:     %4d MB (%02d:%02d/%02d) = %d sectors\n",
        ((end + Msf.PAUSE) * Sector.BYTES) >> 20,
        leadOut.minute(),
        leadOut.second(),
        leadOut.frame(),
        end);
    console.print(
        "Blocks total: %d Blocks current: %d Blocks remaining: %d\n",
        recording.start() + recording.room(),
        recording.room(),
        recording.room() - recording.needed());
  }

  private static String duration(long sectors) {
    Msf time = Msf.ofFrames(sectors);
    return "(%02d:%02d.%02d)".formatted(time.minute(), time.second(), time.frame() * 100 / 75);
  }

  @Override
  public void trackBegins(long start) throws IOException {
    if (verbose) {
      console.print("Starting new track at sector: %d\n", start);
    }
  }

  @Override
  public void advance(Recording.Planned track, long sectors, int sectorBytes, int fifoPercent)
      throws IOException {
    long megabytes = (sectors * sectorBytes) >> 20;
    if (!verbose || megabytes == shownMegabytes) {
      return;
    }
    long now = System.nanoTime();
    console.print(
        "\rTrack %02d: %4d%s MB written",
        track.number(),
        megabytes,
        track.known() ? " of %4d".formatted((track.sectors() * sectorBytes) >> 20) : "");
    if (shownMegabytes < 0) {
      begunAt = begunAt == 0 ? now : begunAt;
      console.print(".");
    } else {
      console.print(
          " (fifo %3d%%)%s %5.1fx.",
          fifoPercent, buffer(), speed(sectors - shownSectors, now - shownAt));
    }
    shownMegabytes = megabytes;
    shownSectors = sectors;
    shownAt = now;
  }

  @Override
  public void trackDone(Recording.Planned track, long bytesRead, long sectors, int sectorBytes)
      throws IOException {
    console.print(
        "%sTrack %02d: Total bytes read/written: %d/%d (%d sectors).\n",
        verbose ? "\n" : "", track.number(), bytesRead, sectors * sectorBytes, sectors);
    allSectors += sectors;
    shownMegabytes = -1;
  }

  void printAverages() throws IOException {
    if (verbose) {
      console.print(
          "Average write speed %5.1fx.\n", speed(allSectors, System.nanoTime() - begunAt));
      if (knowsBuffer) {
        console.print("Min drive buffer fill was %d%%\n", lowestBuffer);
      }
    }
  }

  Recording.Progress verifying() {
    return (track, sectors, sectorBytes, _) -> {
      long megabytes = (sectors * sectorBytes) >> 20;
      if (verbose && megabytes != shownMegabytes) {
        console.print(
            "\rTrack %02d: %4d of %4d MB verified.",
            track.number(), megabytes, (track.sectors() * sectorBytes) >> 20);
        shownMegabytes = megabytes;
      }
    };
  }

  private String buffer() throws IOException {
    Optional<Queries.Buffer> buffer =
        knowsBuffer
            ? Device.ifSupported(device.queries()::buffer).filter(known -> known.size() > 0)
            : Optional.empty();
    knowsBuffer = buffer.isPresent();
    if (buffer.isEmpty()) {
      return "";
    }
    int percent = (int) (100 * (buffer.get().size() - buffer.get().free()) / buffer.get().size());
    lowestBuffer = Math.min(lowestBuffer, percent);
    return " [buf %3d%%]".formatted(percent);
  }

  private double speed(long sectors, long nanos) {
    return sectors
        * (medium.family() == Medium.Family.CD ? Sector.BYTES : Device.SECTOR)
        * 1e6
        / Math.max(1, nanos)
        / medium.family().singleSpeed();
  }
}
