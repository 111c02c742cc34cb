package weft.tools.cdrtools;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.files.Durable;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Device;
import weft.scsi.command.DiscInformation;
import weft.scsi.command.Medium;
import weft.scsi.command.Queries;
import weft.scsi.command.ScsiException;
import weft.scsi.command.TrackInformation;
import weft.scsi.recording.DiscMaintenance;
import weft.scsi.recording.WriteSettings;

/** {@code -toc}, {@code -minfo} and {@code -msinfo}: what is on a disc. */
final class DiscReports {
  private static final List<String> SESSION_STATES =
      List.of("empty", "incomplete/appendable", "illegal", "complete");
  private static final List<String> FORMAT_STATES =
      List.of("none", "incomplete/restartable", "in progress", "complete");

  private final ToolOutput console;
  private final Device device;
  private final Queries queries;

  DiscReports(ToolOutput console, Device device) {
    this.console = console;
    this.device = device;
    queries = device.queries();
  }

  void toc(Medium medium, boolean saveText) throws IOException {
    List<Queries.TocEntry> entries =
        queries.disc().status() == DiscInformation.Status.BLANK ? List.of() : queries.toc();
    if (entries.size() < 2) {
      throw new IOException(device + " holds a blank disc, which has no tracks");
    }
    console.print(
        "first: %d last %d\n", entries.getFirst().track(), entries.get(entries.size() - 2).track());
    for (Queries.TocEntry entry : entries) {
      boolean leadOut = entry.track() == Queries.LEAD_OUT;
      console.print(
          "track:%4s lba: %9d (%9d) %s adr: %X control: %X mode: %d\n",
          leadOut ? "lout" : entry.track(),
          entry.address(),
          entry.address() * 4L,
          Msf.ofAddress(entry.address()),
          entry.adr(),
          entry.control(),
          leadOut ? -1 : modeOf(medium, entry));
    }
    Optional<ByteBuffer> text =
        saveText && medium.family() == Medium.Family.CD
            ? Device.ifSupported(queries::cdText).filter(packs -> packs.capacity() > 4)
            : Optional.empty();
    if (text.isPresent()) {
      console.print("CD-Text len: %d\n", text.get().capacity());
      Durable.replace(
          console.resolve("cdtext.dat"),
          "rw-r--r--",
          out -> Channels.newChannel(out).write(text.get()));
    }
  }

  private int modeOf(Medium medium, Queries.TocEntry entry) throws IOException {
    if ((entry.control() & SubChannel.DATA) == 0) {
      return -1;
    }
    try {
      return medium.family() == Medium.Family.CD
          ? device.reads().raw(entry.address(), 1, false, false, 0)[Sector.BODY - 1]
          : 1;
    } catch (ScsiException _) {
      return -1;
    }
  }

  void state(Medium medium) throws IOException {
    DiscInformation disc = queries.disc();
    console.print(
        "Mounted media class:      %s\nMounted media type:       %s\nDisk Is %serasable\ndata type:                standard\n",
        medium.family(), medium.title(), disc.erasable() ? "" : "not ");
    console.print(
        "disk status:              %s\nsession status:           %s\nBG format status:         %s\n",
        switch (disc.status()) {
          case BLANK -> "empty";
          case APPENDABLE -> "incomplete/appendable";
          case CLOSED -> "complete";
          case RANDOM_ACCESS -> "illegal";
        },
        SESSION_STATES.get(disc.lastSession()),
        FORMAT_STATES.get(disc.backgroundFormat()));
    console.print(
        "first track:              %d\nnumber of sessions:       %d\nfirst track in last sess: %d\nlast track in last sess:  %d\nDisk Is %sunrestricted\n",
        disc.firstTrack(),
        disc.sessions(),
        disc.firstTrackOfLastSession(),
        disc.lastTrack(),
        disc.unrestricted() ? "" : "not ");
    console.print(
        "\nTrack  Sess Type   Start Addr End Addr   Size\n==============================================\n");
    List<TrackInformation> tracks = tracks(disc);
    for (TrackInformation track : tracks) {
      console.print(
          "%5d %5d %-6s %-10d %-10d %d\n",
          track.number(),
          track.session(),
          track.blank() ? "Blank" : (track.control() & SubChannel.DATA) == 0 ? "Audio" : "Data",
          track.start(),
          track.start() + track.size() - 1,
          track.size());
    }
    console.print("\n");
    Optional<TrackInformation> last = lastSession(disc, tracks);
    if (last.isPresent()) {
      console.print("Last session start address:         %d\n", last.get().start());
    }
    if (!tracks.isEmpty() && tracks.getLast().writable()) {
      console.print(
          "Next writable address:              %d\nRemaining writable size:            %d\n",
          tracks.getLast().next(), tracks.getLast().free());
    }
  }

  /** The two numbers of genisoimage's {@code -C}, and nothing else. */
  void sessionAddresses(Medium medium, WriteSettings settings) throws IOException {
    DiscInformation disc = queries.disc();
    Optional<TrackInformation> last =
        disc.status() == DiscInformation.Status.APPENDABLE
            ? lastSession(disc, tracks(disc))
            : Optional.empty();
    if (last.isEmpty()) {
      throw new IOException(
          "Cannot get next writable address: "
              + device
              + " holds a "
              + medium.title()
              + (disc.status() == DiscInformation.Status.CLOSED
                  ? " that is closed"
                  : " with no closed session")
              + "; -msinfo needs one that was written with -multi");
    }
    DiscMaintenance.prepare(device, medium, settings);
    console.print("%d,%d\n", last.get().start(), queries.nextTrack(medium).next());
  }

  private List<TrackInformation> tracks(DiscInformation disc) throws IOException {
    List<TrackInformation> tracks = new ArrayList<>();
    for (int number = disc.firstTrack(); number <= disc.lastTrack(); number++) {
      tracks.add(queries.track(number));
    }
    return tracks;
  }

  /** The first track of the last closed session. */
  private static Optional<TrackInformation> lastSession(
      DiscInformation disc, List<TrackInformation> tracks) {
    int session = disc.sessions() - (disc.lastSession() == 3 ? 0 : 1);
    return tracks.stream().filter(track -> track.session() == session).findFirst();
  }
}
