package weft.disc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.disc.iso.Iso;
import weft.disc.parity.Health;
import weft.disc.parity.Repair;
import weft.files.Sha256;
import weft.files.Trees;
import weft.files.WriteBehind;

/**
 * What reading every sector of an image found.
 *
 * @param sha256 of the image once it is repaired; empty if it is past repair
 * @param damaged unreadable or wrong sectors, with the {@code lost} ones that are past repair
 * @param parityLeft in the worst block, as a percentage
 * @param map a character for each of up to 400 equal stretches: {@code .} is sound, {@code r} can
 *     be repaired and {@code x} is lost
 */
public record Inspection(
    long sectors, Optional<String> sha256, long damaged, long lost, int parityLeft, String map) {
  private static final int CELLS = 400;
  private static final int SECTORS_PER_READ = 32;

  /**
   * Needs room for a copy in {@code scratch}.
   *
   * @param expected the image's SHA-256, if it is known and not empty
   */
  public static Inspection of(DiscSource image, @Nullable String expected, Path scratch)
      throws IOException {
    Path copy = Files.createTempFile(scratch, "weft-inspected-", ".iso");
    try {
      String read = copy(image, copy);
      if (read.equals(expected)) {
        return new Inspection(
            image.count(),
            Optional.of(read),
            0,
            0,
            100,
            map(image.count(), new BitSet(), new BitSet()));
      }
      Optional<Health> health = Repair.mend(copy);
      if (health.isPresent() && !health.get().whole()) {
        return from(health.get(), Optional.empty());
      } else if (health.isPresent()) {
        try (FileChannel channel = FileChannel.open(copy, StandardOpenOption.WRITE)) {
          channel.truncate(health.get().sectors() * Iso.SECTOR);
        }
        String sha256 = Sha256.of(copy);
        if (expected == null || expected.isEmpty() || expected.equals(sha256)) {
          return from(health.get(), Optional.of(sha256));
        }
      }
      long all = Math.max(1, image.count());
      return new Inspection(
          all, Optional.empty(), all, all, 0, "x".repeat((int) Math.min(CELLS, all)));
    } finally {
      Trees.deleteGradually(copy);
    }
  }

  private static Inspection from(Health health, Optional<String> sha256) {
    long lost = health.whole() ? 0 : Math.max(1, health.lost().cardinality());
    return new Inspection(
        health.sectors(),
        sha256,
        health.mendable() + lost,
        lost,
        lost > 0 ? 0 : Math.max(0, 100 - 100 * health.worstBlock() / health.roots()),
        map(health.sectors(), health.mended(), health.lost()));
  }

  private static String map(long sectors, BitSet mended, BitSet lost) {
    int cells = (int) Math.min(CELLS, sectors);
    StringBuilder map = new StringBuilder();
    for (int cell = 0; cell < cells; cell++) {
      int first = (int) (sectors * cell / cells);
      int end = (int) (sectors * (cell + 1) / cells);
      map.append(
          !lost.get(first, end).isEmpty() ? 'x' : !mended.get(first, end).isEmpty() ? 'r' : '.');
    }
    return map.toString();
  }

  /** An unreadable sector is not left as zeros, which may be just what it should hold. */
  private static String copy(DiscSource image, Path file) throws IOException {
    byte[] unreadable = "unreadable".repeat(Iso.SECTOR).substring(0, Iso.SECTOR).getBytes(US_ASCII);
    MessageDigest digest = Sha256.newDigest();
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE);
        WriteBehind _ = new WriteBehind(channel)) {
      OutputStream out = new DigestOutputStream(Channels.newOutputStream(channel), digest);
      for (long first = 0; first < image.count(); first += SECTORS_PER_READ) {
        int count = (int) Math.min(SECTORS_PER_READ, image.count() - first);
        Optional<byte[]> all = image.sectors().tryRead(first, count);
        if (all.isPresent()) {
          out.write(all.get());
        }
        for (int i = 0; i < count && all.isEmpty(); i++) {
          out.write(image.tryRead(first + i).orElse(unreadable));
        }
      }
    }
    return Sha256.hex(digest);
  }
}
