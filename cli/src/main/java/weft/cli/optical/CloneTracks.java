package weft.cli.optical;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import weft.disc.audio.Extent;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.recording.SectorType;
import weft.scsi.recording.Track;

/**
 * The tracks of a clone: IMAGE has every sector from 0 on with its sub-channel, and IMAGE.toc the
 * drive's full table of contents.
 */
final class CloneTracks {
  private static final int SECTOR = Sector.BYTES + SubChannel.BYTES;
  private static final int ENTRY = 11;
  private static final int FIRST_TRACK = 0xA0;
  private static final int LEAD_OUT = 0xA2;

  private CloneTracks() {}

  private record Point(int control, Msf pointer) {}

  static void read(Path image, SessionDraft session) throws IOException {
    Path tocFile = image.resolveSibling(image.getFileName() + ".toc");
    NavigableMap<Integer, Point> points = points(tocFile);
    List<Integer> numbers = List.copyOf(points.subMap(1, 100).keySet());
    Point first = points.get(FIRST_TRACK);
    Point leadOut = points.get(LEAD_OUT);
    if (numbers.isEmpty() || first == null || leadOut == null) {
      throw new IOException(
          tocFile + ": it is not a CD's table of contents; `readcd -clone` makes one");
    }
    if (Files.size(image) != (long) leadOut.pointer().address() * SECTOR) {
      throw new IOException(
          image
              + ": it is not the "
              + leadOut.pointer().address()
              + " sectors of "
              + SECTOR
              + " bytes that its .toc says; read the whole disc with `readcd -clone`");
    }
    session.firstTrack = numbers.getFirst();
    session.interactive = first.pointer().second() == 0x10;
    for (int number : numbers) {
      Point point = requireNonNull(points.get(number));
      SectorType ofData =
          first.pointer().second() == 0 ? SectorType.RAW_MODE1 : SectorType.RAW_MODE2;
      TrackDraft track =
          new TrackDraft((point.control() & SubChannel.DATA) == 0 ? SectorType.AUDIO : ofData);
      int from = number == session.firstTrack ? 0 : point.pointer().address();
      int to = points.getOrDefault(number + 1, leadOut).pointer().address();
      if (to <= point.pointer().address() || point.pointer().address() < 0) {
        throw new IOException(tocFile + ": track " + number + " does not start before the next");
      }
      track.subData = Track.SubData.WHOLE;
      track.extents.add(
          new Extent(image, (long) from * SECTOR, (long) (to - from) * SECTOR, false));
      track.dataPregap = point.pointer().address() - from;
      track.set(Track.Flag.COPY_PERMITTED, (point.control() & SubChannel.COPY_PERMITTED) != 0);
      track.set(Track.Flag.PRE_EMPHASIS, (point.control() & SubChannel.PRE_EMPHASIS) != 0);
      track.set(Track.Flag.FOUR_CHANNELS, (point.control() & SubChannel.FOUR_CHANNELS) != 0);
      session.tracks.add(track);
    }
  }

  private static NavigableMap<Integer, Point> points(Path file) throws IOException {
    ByteBuffer toc;
    try (InputStream in = Files.newInputStream(file)) {
      toc = ByteBuffer.wrap(in.readNBytes(1 << 16));
    }
    NavigableMap<Integer, Point> points = new TreeMap<>();
    for (int at = 4;
        at + ENTRY <= toc.capacity() && at + ENTRY <= toc.getChar(0) + 2;
        at += ENTRY) {
      if (toc.get(at) > 1) {
        throw new IOException(
            file + ": it has more than one session, and a clone can have only one");
      }
      if ((toc.get(at + 1) & 0xF0) == 0x10) {
        points.put(toc.get(at + 3) & 0xFF, new Point(toc.get(at + 1) & 0x0F, Msf.at(toc, at + 8)));
      }
    }
    return points;
  }
}
