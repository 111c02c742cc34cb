package weft.disc;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import weft.disc.iso.DirectoryRecord;
import weft.disc.iso.Iso;
import weft.disc.iso.IsoReader;
import weft.disc.parity.SectorSource;
import weft.files.Durable;

/**
 * A lost volume that is being put together from the rest of its set, a disc at a time. The file's
 * first sectors, which are no part of the sum, say which volumes it has.
 */
record ParitySum(Path file, List<String> set) {
  private static final int SECTORS_PER_READ = 128;
  private static final int START = Iso.FIRST_DESCRIPTOR * Iso.SECTOR;

  /** With the lost one. */
  List<String> lacking() throws IOException {
    byte[] marks = marks();
    return IntStream.range(0, set.size())
        .filter(index -> marks[index] == 0)
        .mapToObj(set::get)
        .toList();
  }

  private byte[] marks() throws IOException {
    try (InputStream in = sum()) {
      return Arrays.copyOf(in.readNBytes(START), START);
    }
  }

  private InputStream sum() throws IOException {
    return Files.exists(file) ? Files.newInputStream(file) : InputStream.nullInputStream();
  }

  /** A sector that is past repair spoils the same sector of the result, and no other. */
  void add(String volume, IsoReader disc) throws IOException {
    byte[] marks = marks();
    marks[set.indexOf(volume)] = 1;
    DirectoryRecord parity = volume.equals(set.getLast()) ? disc.file(Archive.PARITY_FILE) : null;
    long offset = parity == null ? 0 : parity.sector();
    long sectors = parity == null ? disc.volumeSectors() : Iso.sectorsFor(parity.size());
    SectorSource source = (first, count) -> disc.read(offset + first, count);
    Durable.replace(
        file,
        "rw-------",
        out -> {
          try (InputStream before = sum()) {
            before.readNBytes(START);
            out.write(marks);
            for (long first = Iso.FIRST_DESCRIPTOR; first < sectors; first += SECTORS_PER_READ) {
              int count = (int) Math.min(SECTORS_PER_READ, sectors - first);
              byte[] bytes =
                  Arrays.copyOf(before.readNBytes(count * Iso.SECTOR), count * Iso.SECTOR);
              ParityVolume.xor(read(source, first, count), 0, bytes.length, bytes);
              out.write(bytes);
            }
            before.transferTo(out);
          }
        });
  }

  private static byte[] read(SectorSource source, long first, int count) throws IOException {
    Optional<byte[]> all = source.tryRead(first, count);
    ByteArrayOutputStream each = new ByteArrayOutputStream();
    for (int n = 0; n < count && all.isEmpty(); n++) {
      each.writeBytes(source.tryRead(first + n, 1).orElse(new byte[Iso.SECTOR]));
    }
    return all.orElseGet(each::toByteArray);
  }
}
