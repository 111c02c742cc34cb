package weft.scsi.recording;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Writes;

/**
 * What the DVD and BD recipes share: a session is one data track, in whole error-correcting blocks.
 */
abstract class OneTrack implements WriteStrategy {
  final Device device;
  final Medium medium;
  final WriteSettings settings;
  final TrackData content;

  OneTrack(Device device, Medium medium, Session session, WriteSettings settings)
      throws IOException {
    this.device = device;
    this.medium = medium;
    this.settings = settings;
    requireWritable(device, medium, session, settings);
    content = new TrackData(joined(session.tracks()), 1, medium, medium.family().blockSectors());
  }

  static void requireWritable(Device device, Medium medium, Session session, WriteSettings settings)
      throws IOException {
    boolean plain =
        session.tracks().stream()
            .allMatch(
                track ->
                    track.sourceBytes() == Device.SECTOR
                        && track.isrc() == null
                        && track.indices().isEmpty()
                        && track.dataPregap() == 0);
    if (!plain
        || settings.mode().isRaw()
        || session.hasText()
        || session.catalogue() != null
        || session.interactive()) {
      throw new IOException(
          device
              + " holds a "
              + medium.title()
              + ", which takes only data of 2,048 bytes a sector; audio, raw modes, indices, codes and CD-Text need a CD");
    }
    if (settings.has(WriteSettings.Option.DUMMY)
        && medium != Medium.DVD_R
        && medium != Medium.DVD_RW
        && medium != Medium.DVD_R_DL) {
      throw new IOException(
          "a "
              + medium.title()
              + " has no test mode, so -dummy would really write it; try driver=dvd_simul or driver=bd_simul");
    }
  }

  /** Several files are one track, each from a sector of its own. */
  private static Track joined(List<Track> parts) {
    if (parts.size() == 1) {
      return parts.getFirst();
    }
    boolean known = parts.stream().noneMatch(part -> part.sectors() == Track.UNKNOWN);
    return Track.data(
        () -> new Joined(parts),
        known
            ? parts.stream().mapToLong(part -> part.sectors() + part.padding()).sum()
            : Track.UNKNOWN);
  }

  /** The sectors of layer 0, if the settings choose them. */
  OptionalLong layerBreak(long largest) throws IOException {
    if (settings.layerBreak() == WriteSettings.NO_BREAK) {
      return OptionalLong.empty();
    }
    int block = medium.family().blockSectors();
    long half = Math.ceilDiv(content.sectors(), 2L * block) * block;
    long sectors = settings.layerBreak() == 0 ? half : settings.layerBreak();
    if (content.track.sectors() == Track.UNKNOWN || start() != 0) {
      throw new IOException("layerbreak needs a blank disc, and a track whose size is known");
    }
    if (sectors % block != 0 || sectors < half || sectors > largest) {
      throw new IOException(
          "layerbreak="
              + sectors
              + " must be a multiple of "
              + block
              + ", from half of the data ("
              + half
              + ") to the size of layer 0 ("
              + largest
              + ")");
    }
    return OptionalLong.of(sectors);
  }

  Step closing(int function) {
    return () ->
        device
            .writes()
            .close(
                function,
                function == Writes.CLOSE_TRACK ? device.queries().disc().lastTrack() : 0,
                settings.has(WriteSettings.Option.IMMEDIATE));
  }

  @Override
  public List<TrackData> tracks() {
    return List.of(content);
  }

  @Override
  public List<Run> runs() {
    return List.of(content.asRun());
  }

  /** Each part's whole sectors and padding in turn. */
  private static final class Joined extends InputStream {
    private final Deque<TrackData> parts = new ArrayDeque<>();
    private InputStream sector = InputStream.nullInputStream();

    Joined(List<Track> tracks) {
      tracks.forEach(track -> parts.add(new TrackData(track, 1, Medium.DVD_ROM, 1)));
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      while (sector.available() == 0 && !parts.isEmpty()) {
        byte[] block = new byte[16 * Device.SECTOR];
        int count = parts.getFirst().read(block, 16);
        sector = new ByteArrayInputStream(block, 0, count * Device.SECTOR);
        if (count < 16) {
          parts.removeFirst();
        }
      }
      return sector.read(bytes, from, length);
    }
  }
}
