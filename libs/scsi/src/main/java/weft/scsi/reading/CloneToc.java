package weft.scsi.reading;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import weft.files.Durable;
import weft.scsi.cd.Sector;

/**
 * A clone's .toc file: the full table of contents, and then a byte each for the kind of the disc's
 * first and last sectors.
 */
public final class CloneToc {
  private static final byte AUDIO = 0x04;
  private static final byte MODE_1 = 0x21;
  private static final byte MODE_2 = 0x32;
  private static final byte FORM_1 = 0x42;
  private static final byte FORM_2 = 0x52;

  /** The last sector before any run-out. */
  private static final int FROM_END = 3;

  private CloneToc() {}

  public static Path beside(Path image) {
    return image.resolveSibling(image.getFileName() + ".toc");
  }

  public static byte[] of(FullToc toc, DiscLayout layout, SectorReader reader) throws IOException {
    byte[] entries = toc.bytes();
    byte[] file = Arrays.copyOf(entries, entries.length + 2);
    DiscTrack first = layout.tracks().getFirst();
    DiscTrack last = layout.tracks().getLast();
    file[entries.length] = kind(toc, first, first.sectors().first(), reader);
    file[entries.length + 1] =
        kind(toc, last, Math.max(last.sectors().first(), layout.end() - FROM_END), reader);
    return file;
  }

  public static void save(Path file, byte[] bytes) throws IOException {
    Durable.replace(file, "rw-r--r--", out -> out.write(bytes));
  }

  private static byte kind(FullToc toc, DiscTrack track, long address, SectorReader reader)
      throws IOException {
    return track.isAudio()
        ? AUDIO
        : reader
            .as(Form.CLONE)
            .ifReadable(address)
            .filter(Sector::hasSync)
            .map(CloneToc::kindOfData)
            .orElse(toc.format() == 0 ? MODE_1 : FORM_1);
  }

  /** An XA sector has its subheader twice. */
  private static byte kindOfData(byte[] sector) {
    int body = Sector.BODY;
    if (sector[body - 1] != 2) {
      return MODE_1;
    }
    if (!Arrays.equals(sector, body, body + 4, sector, body + 4, body + 8)) {
      return MODE_2;
    }
    return (sector[body + 2] & Sector.FORM_2) == 0 ? FORM_1 : FORM_2;
  }
}
