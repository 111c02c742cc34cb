package weft.scsi.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Device;
import weft.scsi.command.DiscInformation;
import weft.scsi.command.Medium;
import weft.scsi.command.Queries;
import weft.scsi.command.TrackInformation;

/**
 * What can be read of a disc: the tracks of its closed sessions.
 *
 * @param end the sector after the last; nothing from there on is ever asked for
 * @param hasOpenSession more was written after those
 */
public record DiscLayout(Medium medium, List<DiscTrack> tracks, long end, boolean hasOpenSession) {
  /** Refuses an empty drive, and a disc with nothing to read. */
  public static DiscLayout of(Device device) throws IOException {
    Queries queries = device.queries();
    Medium medium = mediumIn(device);
    Optional<DiscInformation> disc = Device.ifSupported(queries::disc);
    if (disc.filter(known -> known.status() == DiscInformation.Status.BLANK).isPresent()) {
      throw new IOException(
          device + " holds a blank " + medium.title() + ", so there is nothing to read");
    }
    Optional<DiscInformation> appendable =
        disc.filter(
            known ->
                known.status() == DiscInformation.Status.APPENDABLE
                    && medium.writing() != Medium.Writing.OVERWRITE);
    if (appendable.filter(known -> known.sessions() <= 1).isPresent()) {
      throw new IOException(
          device
              + " holds a "
              + medium.title()
              + " with no closed session; `cdrecord -fix` may close it");
    }
    List<DiscTrack> tracks = medium.family() == Medium.Family.CD ? cdTracks(device) : List.of();
    if (tracks.isEmpty()) {
      tracks = otherTracks(queries, disc.map(DiscInformation::lastTrack).orElse(1));
    }
    return new DiscLayout(
        medium,
        tracks,
        tracks.getLast().sectors().end(),
        appendable.filter(known -> known.lastSession() != 0).isPresent());
  }

  /** A kind that we do not know, or that the drive cannot name, is read like a pressed disc. */
  public static Medium mediumIn(Device device) throws IOException {
    if (!device.queries().hasMedium()) {
      throw new IOException(device + " holds no disc; load one");
    }
    int profile = Device.ifSupported(device.queries()::profile).orElse(0);
    return Medium.ofProfile(profile)
        .orElse(
            profile < Medium.DVD_ROM.profile()
                ? Medium.CD_ROM
                : profile < Medium.BD_ROM.profile() ? Medium.DVD_ROM : Medium.BD_ROM);
  }

  public boolean isCd() {
    return medium.family() == Medium.Family.CD;
  }

  /**
   * The stretches between tracks that belong to none, such as the lead-out and lead-in between
   * sessions.
   */
  List<SectorRange> gaps() {
    return IntStream.range(1, tracks.size())
        .mapToObj(
            n ->
                new SectorRange(
                    /* first= */ tracks.get(n - 1).sectors().end(),
                    /* end= */ tracks.get(n).sectors().first()))
        .filter(gap -> !gap.isEmpty())
        .toList();
  }

  private static List<DiscTrack> cdTracks(Device device) throws IOException {
    Optional<ByteBuffer> toc = Device.ifSupported(device.queries()::fullToc);
    return toc.isPresent() ? new FullToc(toc.get()).tracks(device) : List.of();
  }

  /**
   * The last reaches to the drive's capacity. A drive that does not list them in order gives one
   * track.
   */
  private static List<DiscTrack> otherTracks(Queries queries, int lastTrack) throws IOException {
    long end = queries.recordedSectors();
    List<DiscTrack> tracks = new ArrayList<>();
    long start = 0;
    Optional<TrackInformation> track =
        lastTrack > 1 ? Device.ifSupported(() -> queries.track(1)) : Optional.empty();
    for (int number = 2; number <= lastTrack && track.isPresent(); number++) {
      int wanted = number;
      Optional<TrackInformation> next = Device.ifSupported(() -> queries.track(wanted));
      long trackEnd = start + track.get().size();
      if (next.isEmpty()
          || trackEnd <= start
          || next.get().start() < trackEnd
          || next.get().start() >= end) {
        break;
      }
      tracks.add(
          new DiscTrack(number - 1, SubChannel.DATA, new SectorRange(start, trackEnd), true));
      start = next.get().start();
      track = next;
    }
    tracks.add(
        new DiscTrack(tracks.size() + 1, SubChannel.DATA, new SectorRange(start, end), true));
    return tracks;
  }
}
