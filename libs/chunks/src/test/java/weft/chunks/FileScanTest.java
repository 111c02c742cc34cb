package weft.chunks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileScanTest {
  @Test
  void afterAnyEditsItFindsTheSameChunksAsAScan(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    byte[] content = new byte[6 << 20];
    random.nextBytes(content);
    List<Chunk> earlier = List.of();
    for (int round = 0; round < 40; round++) {
      Scan expected = Scan.of(new ByteArrayInputStream(content));
      try (FileChannel file = FileChannel.open(Files.write(folder.resolve("file"), content))) {
        assertThat(FileScan.of(file, earlier, new Meter()))
            .as("round %d", round)
            .isEqualTo(expected);
      }
      earlier = expected.chunks();
      for (int edits = random.nextInt(4); edits > 0; edits--) {
        content = edited(content, random);
      }
    }
  }

  @Test
  void itsPartsJoinUpAlsoWhereTheirCutsNeverMeet(@TempDir Path folder) throws IOException {
    byte[] content = new byte[2 * FileScan.PART + (3 << 20)];
    new Random(2).nextBytes(content);
    Arrays.fill(content, 2 * FileScan.PART - (1 << 20), content.length, (byte) 0);
    for (int size : List.of(0, 1, FileScan.PART, FileScan.PART + 1, content.length)) {
      try (FileChannel file =
          FileChannel.open(Files.write(folder.resolve("file"), Arrays.copyOf(content, size)))) {
        assertThat(FileScan.of(file, List.of(), new Meter()))
            .isEqualTo(Scan.of(new ByteArrayInputStream(content, 0, size)));
      }
    }
  }

  /** Replaces a part, at either end too, with noise or with zeros. */
  private static byte[] edited(byte[] content, Random random) {
    int from =
        List.of(
                0,
                content.length,
                random.nextInt(content.length + 1),
                random.nextInt(content.length + 1))
            .get(random.nextInt(4));
    int to = Math.min(content.length, from + random.nextInt(1 << random.nextInt(21)));
    byte[] inserted = new byte[random.nextInt(1 << random.nextInt(21))];
    if (random.nextBoolean()) {
      random.nextBytes(inserted);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(content, 0, from);
    out.writeBytes(inserted);
    out.write(content, to, content.length - to);
    return out.toByteArray();
  }
}
