package weft.disc.parity;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.files.Sha256;
import weft.testing.Command;
import weft.testing.Needs;

/** Debian's dvdisaster is the judge of the format. */
class ParityTest {
  private static final int SECTOR = Layout.SECTOR;

  @TempDir Path dir;
  private final Random random = new Random(3);

  @ParameterizedTest
  @CsvSource({"304,20", "2118,20", "3105,5", "1500,200", "9001,33"})
  void ourImageEqualsThatOfDvdisaster(int sectors, int percent) throws IOException {
    Path ours = noise(sectors);
    Path theirs = Files.copy(ours, dir.resolve("theirs.iso"));

    Parity.add(ours, percent);
    // Without the space, dvdisaster reads past the number, and takes another in 1 of 20 runs.
    dvdisaster(theirs, "-mRS02", "-n" + percent + " %", "-c");

    assertThat(Files.mismatch(ours, theirs)).isEqualTo(-1);
    assertThat(Files.size(ours)).isEqualTo(Parity.sectorsWith(sectors, percent) * SECTOR);
  }

  @Test
  void parityFromAStreamIsTheSameAndShowsWhatTheFileLost() throws IOException {
    byte[] volume = Files.readAllBytes(noise(9001));
    byte[] expected = Files.readAllBytes(withParity(9001));
    for (boolean spoilt : List.of(false, true)) {
      ParityWriter writer = new ParityWriter(9001, Parity.USUAL_PERCENT);
      for (int at = 0; at < volume.length; ) {
        int length = Math.min(volume.length - at, (1 + random.nextInt(300)) * SECTOR);
        writer.take(Arrays.copyOfRange(volume, at, at + length + 7), length);
        at += length;
      }
      Path image = Files.write(dir.resolve("streamed.iso"), volume);
      damage(image, spoilt ? IntStream.of(5000) : IntStream.empty(), "bit");
      try (FileChannel channel =
          FileChannel.open(image, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
        writer.appendTo(channel);
      }

      assertThat(Arrays.equals(Files.readAllBytes(image), expected)).isEqualTo(!spoilt);
      assertThat(Repair.isSound(image)).isEqualTo(!spoilt);
    }
  }

  @Test
  void oneWrongBitInAnyPartMakesAnImageUnsound() throws IOException {
    Path image = withParity(3000);
    byte[] sound = Files.readAllBytes(image);
    for (int sector : List.of(0, 2999, 3000, 3003, 3100, sound.length / SECTOR - 1)) {
      damage(Files.write(image, sound), IntStream.of(sector), "bit");

      assertThat(Repair.isSound(image)).as("sector %d", sector).isFalse();
    }
  }

  @Test
  void weRepairAnImageThatDvdisasterMadeToFillADisc() throws IOException {
    Path image = noise(3000);
    dvdisaster(image, "-mRS02", "-n4400", "-c");
    byte[] sound = Files.readAllBytes(image);
    damage(image, IntStream.range(0, 1000), "noise");

    assertThat(Repair.mend(image).orElseThrow().whole()).isTrue();
    assertThat(image).hasBinaryContent(sound);
  }

  @ParameterizedTest
  @ValueSource(strings = {"zeros", "noise", "bit"})
  void aRunOfFifteenPercentIsRepairedWhereverItLies(String kind) throws IOException {
    Path image = withParity(7000);
    byte[] sound = Files.readAllBytes(image);
    int sectors = sound.length / SECTOR;
    int run = sectors * 15 / 100;
    for (int start : List.of(0, 3000, 7000 - run / 2, 6990, sectors - run)) {
      damage(image, IntStream.range(start, start + run), kind);

      assertThat(Repair.check(image).orElseThrow())
          .matches(health -> health.whole() && !health.isSound());
      assertThat(Repair.mend(image).orElseThrow().whole()).isTrue();
      assertThat(Arrays.mismatch(Files.readAllBytes(image), sound))
          .as("from %d", start)
          .isEqualTo(-1);
    }
    assertThat(Repair.check(image).orElseThrow().isSound()).isTrue();
  }

  @Test
  void aFlippedBitInEverySectorButTheHeadersIsRepaired() throws IOException {
    Path image = withParity(600);
    byte[] sound = Files.readAllBytes(image);
    damage(
        image,
        IntStream.range(0, sound.length / SECTOR).filter(sector -> sector != 600 && sector != 601),
        "bit");

    assertThat(Repair.mend(image).orElseThrow().whole()).isTrue();
    assertThat(image).hasBinaryContent(sound);
  }

  @ParameterizedTest
  @ValueSource(ints = {3002, 3300})
  void anImageThatIsCutShortAfterItsHeaderIsMadeWhole(int sectors) throws IOException {
    Path image = withParity(3000);
    byte[] sound = Files.readAllBytes(image);
    Files.write(image, Arrays.copyOf(sound, sectors * SECTOR + 100));

    assertThat(Repair.mend(image).orElseThrow().whole()).isTrue();
    assertThat(image).hasBinaryContent(sound);
  }

  @Test
  void damagePastTheParityIsReportedAndNoSoundSectorIsChanged() throws IOException {
    Path image = withParity(3000);
    damage(image, IntStream.range(100, 900), "noise");
    byte[] damaged = Files.readAllBytes(image);

    for (Health health :
        List.of(Repair.check(image).orElseThrow(), Repair.mend(image).orElseThrow())) {
      assertThat(health.whole()).isFalse();
      assertThat(health.lost().stream())
          .containsExactlyElementsOf(IntStream.range(100, 900).boxed().toList());
    }
    assertThat(image).hasBinaryContent(damaged);
  }

  @Test
  void unreadableSectorsAreMendedAsTheyAreRead() throws IOException {
    byte[] sound = Files.readAllBytes(withParity(9000));
    int sectors = sound.length / SECTOR;
    BitSet bad = new BitSet();
    IntStream.concat(random.ints(sectors / 20, 0, sectors), IntStream.of(16, 9000, 9002, 9003))
        .forEach(bad::set);
    SectorSource drive =
        (first, count) -> {
          if (!bad.get((int) first, (int) first + count).isEmpty()) {
            throw new IOException("unreadable");
          }
          return Arrays.copyOfRange(sound, (int) first * SECTOR, (int) (first + count) * SECTOR);
        };

    try (MendingSource source = new MendingSource(drive, sectors)) {
      assertThat(Arrays.mismatch(source.read(0, 9000), Arrays.copyOf(sound, 9000 * SECTOR)))
          .isEqualTo(-1);
      assertThat(source.mendedSectors()).isEqualTo(bad.get(0, 9000).cardinality());
    }
  }

  @Test
  void threeHundredMegabytesLoseScatteredSectorsAndThenTheirStart() throws IOException {
    Path image = withParity(122_000);
    String sound = Sha256.of(image);
    int sectors = (int) (Files.size(image) / SECTOR);
    for (IntStream lost :
        List.of(random.ints(sectors * 4L / 1000, 0, sectors), IntStream.range(0, 4000))) {
      damage(image, lost, "zeros");

      assertThat(Repair.mend(image).orElseThrow().mendable()).isGreaterThan(500);
      assertThat(Sha256.of(image)).isEqualTo(sound);
    }
  }

  private Path withParity(int sectors) throws IOException {
    Path image = noise(sectors);
    Parity.add(image, Parity.USUAL_PERCENT);
    return image;
  }

  private Path noise(int sectors) throws IOException {
    Path image = dir.resolve("ours.iso");
    SplittableRandom bytes = new SplittableRandom(sectors);
    byte[] sector = new byte[SECTOR];
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(image), 1 << 16)) {
      for (int i = 0; i < sectors; i++) {
        bytes.nextBytes(sector);
        if (i == Header.FINGERPRINT_SECTOR) {
          ByteBuffer.wrap(sector)
              .put(0, "\1CD001".getBytes(US_ASCII))
              .putInt(80, Integer.reverseBytes(sectors))
              .putInt(84, sectors);
        }
        out.write(sector);
      }
    }
    return image;
  }

  private void damage(Path image, IntStream sectors, String kind) throws IOException {
    try (FileChannel channel =
        FileChannel.open(image, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      ImageFile file = new ImageFile(channel);
      for (int sector : sectors.toArray()) {
        byte[] bytes = kind.equals("bit") ? file.read(sector, 1) : new byte[SECTOR];
        if (kind.equals("noise")) {
          random.nextBytes(bytes);
        } else if (kind.equals("bit")) {
          int at = random.nextInt(SECTOR);
          bytes[at] = (byte) (bytes[at] ^ 4);
        }
        file.write(sector, bytes);
      }
    }
  }

  private static void dvdisaster(Path image, String... options) {
    Needs.program("dvdisaster", "dvdisaster");
    Command.of(
            Stream.concat(Stream.of("dvdisaster", "-i", image.toString()), Stream.of(options))
                .toArray())
        .succeed();
  }
}
