package weft.scsi.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import weft.scsi.cd.Msf;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.TrackInformation;

/** Where everything of a CD session that is written at once goes. */
record CdLayout(Session session, TrackInformation first, List<Placed> placed, long leadOut) {
  /**
   * {@code zero} is where index 0 starts, {@code pause} the silence, {@code data} the source's
   * sectors, and {@code start} index 1.
   */
  record Placed(TrackData content, long zero, long pause, long data, long start) {
    Track track() {
      return content.track;
    }

    int number() {
      return content.number;
    }

    /**
     * What it can give to the next track's index 0, and still have four seconds and all its
     * indices.
     */
    long spare() {
      return Math.max(
          0,
          end()
              - start
              - Math.max(
                  TrackData.FOUR_SECONDS,
                  track().indices().isEmpty() ? 0 : track().indices().getLast() + 1));
    }

    long end() {
      return data + content.sectors();
    }
  }

  static CdLayout of(Device device, Medium medium, Session session, WriteSettings settings)
      throws IOException {
    TrackInformation first = CdTrackAtOnce.nextTrack(device, settings);
    if (device.queries().disc().lastSession() != 0) {
      throw new IOException(
          device
              + " holds a disc whose last session is open; go on with -tao, or close it with -fix");
    }
    List<Placed> placed = new ArrayList<>();
    long pause = (long) first.next() - Msf.PAUSE;
    for (Track track : session.tracks()) {
      int number = (first.number() == 1 ? session.firstTrack() : first.number()) + placed.size();
      if (track.sectors() == Track.UNKNOWN) {
        throw new IOException(
            "the size of track "
                + number
                + " is not known, which a session at once needs; give tsize= or -isosize, or use -tao");
      }
      TrackData content = new TrackData(track, number, medium, 1);
      long data = pause + track.silentPregap() + (placed.isEmpty() ? Msf.PAUSE : 0);
      placed.add(
          new Placed(
              content,
              pause - (placed.isEmpty() ? 0 : Math.min(track.overlap(), placed.getLast().spare())),
              pause,
              data,
              data + track.dataPregap()));
      pause = placed.getLast().end();
      if (!track.indices().isEmpty()
          && track.indices().getLast() >= pause - placed.getLast().start()) {
        throw new IOException("track " + number + " has an index past its end");
      }
    }
    return new CdLayout(session, first, placed, pause);
  }

  /** The track whose number the sub-channel has there. */
  Placed at(long address) {
    return placed.reversed().stream()
        .filter(track -> track.zero() <= address)
        .findFirst()
        .orElse(placed.getFirst());
  }

  List<TrackData> tracks() {
    return placed.stream().map(Placed::content).toList();
  }

  /** The groove of a blank says where the first lead-in starts. */
  long leadIn(Device device) throws IOException {
    return first.next() == 0
        ? Msf.at(device.queries().atip(), 8).address()
        : first.next() - Msf.PAUSE - 4500;
  }

  /**
   * Puts the track's next sector, whole, at the start of {@code sector}, and any sub-channel after
   * it.
   */
  static void readSector(Placed placed, long address, byte[] sector) throws IOException {
    Track track = placed.track();
    byte[] source = new byte[track.sourceBytes()];
    if (address >= placed.data() && address < placed.end()) {
      placed.content().read(source, 1);
    }
    Arrays.fill(sector, (byte) 0);
    System.arraycopy(source, 0, sector, track.type().offset(), source.length);
    if (track.subData() != Track.SubData.WHOLE
        || address < placed.data()
        || address >= placed.end()) {
      track.type().seal(sector, address);
    }
  }
}
