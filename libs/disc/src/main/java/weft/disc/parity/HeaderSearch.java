package weft.disc.parity;

import java.io.IOException;
import java.util.Optional;
import java.util.stream.LongStream;
import weft.files.IsoVolume;

/** Finds a copy of the header in an image of which any part may be lost. */
final class HeaderSearch {
  /** Some programs pad an image past its volume by this much. */
  private static final int PADDING = 150;

  /** The least parity has its copies a 1,300th of the image apart. */
  private static final int MOST_PROBES = 2048;

  private HeaderSearch() {}

  /**
   * A file in the image, or an older image behind it, can have headers too. The volume descriptor
   * rules those out; without it, the largest image wins.
   */
  static Optional<Header> find(Sectors image, long sectors) throws IOException {
    Optional<byte[]> descriptor = image.tryRead(Header.FINGERPRINT_SECTOR, 1);
    long volume =
        descriptor
            .flatMap(IsoVolume::of)
            .filter(IsoVolume::consistent)
            .map(IsoVolume::blocks)
            .orElse(0L);
    long end = volume == 0 ? sectors : Math.min(sectors, 4 * (volume + PADDING));
    long step = Math.max(Layout.SHORTEST_PERIOD, Long.highestOneBit(end / MOST_PROBES));
    Optional<Header> largest = Optional.empty();
    for (long place :
        LongStream.concat(
                LongStream.of(volume, volume + PADDING),
                LongStream.iterate(
                    Math.ceilDiv(volume, step) * step, at -> at < end, at -> at + step))
            .toArray()) {
      Optional<Header> header =
          image.tryRead(place, Layout.HEADER_SECTORS).flatMap(bytes -> Header.parse(bytes, place));
      if (header.isEmpty()) {
        continue;
      }
      long data = header.get().layout().data();
      if (volume == 0) {
        largest = largest.filter(known -> known.layout().data() >= data).or(() -> header);
      } else if (data == volume
          || data == volume + PADDING
          || header
              .get()
              .matches(
                  Header.Part.FINGERPRINT, Header.newDigest().digest(descriptor.orElseThrow()))) {
        return header;
      }
    }
    return largest;
  }
}
