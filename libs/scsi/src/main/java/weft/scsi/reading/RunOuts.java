package weft.scsi.reading;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import weft.files.IsoVolume;

/**
 * Tells the run-out of a track that was written in TAO mode from damage. No table of contents says
 * which it is.
 */
final class RunOuts {
  private static final int SECTORS = 2;
  private static final int TRIES = 2;

  private RunOuts() {}

  /** From each run-out that {@code range} touches, up to the next track or the lead-out. */
  static List<SectorRange> in(SectorRange range, DiscLayout layout, SectorReader reader)
      throws IOException {
    List<SectorRange> links = new ArrayList<>();
    for (DiscTrack track : layout.isCd() ? layout.tracks() : List.<DiscTrack>of()) {
      long first = track.endBeforePause() - SECTORS;
      if (first <= track.sectors().first()
          || !range.overlaps(new SectorRange(first, track.sectors().end()))
          || reads(reader, first + 1)) {
        continue;
      }
      OptionalLong volumeEnd = volumeEnd(track, reader);
      boolean firstReads = reads(reader, first);
      // Some drives can read the first of the two. Then only the file system can clear the second.
      if (volumeEnd.isPresent() ? volumeEnd.getAsLong() <= first : !firstReads) {
        links.add(new SectorRange(firstReads ? first + 1 : first, track.sectors().end()));
      }
    }
    return links;
  }

  private static boolean reads(SectorReader reader, long address) throws IOException {
    for (int tries = 0; tries < TRIES; tries++) {
      if (reader.as(reader.form()).ifReadable(address).isPresent()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Of an ISO 9660 file system that ends within the track. Its size counts from the track's start
   * or from the disc's.
   */
  private static OptionalLong volumeEnd(DiscTrack track, SectorReader reader) throws IOException {
    SectorRange sectors = track.sectors();
    if (track.isAudio() || sectors.count() <= IsoVolume.DESCRIPTOR) {
      return OptionalLong.empty();
    }
    return reader.as(Form.DATA).ifReadable(sectors.first() + IsoVolume.DESCRIPTOR).stream()
        .flatMap(sector -> IsoVolume.of(sector).stream())
        .mapToLong(IsoVolume::blocks)
        .flatMap(size -> LongStream.of(sectors.first() + size, size))
        .filter(end -> end <= sectors.end())
        .findFirst();
  }
}
