package weft.chunks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RescanTest {
  @Test
  void afterAnyEditsItFindsTheSameChunksAsAScan(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    byte[] content = new byte[6 << 20];
    random.nextBytes(content);
    List<Chunk> earlier = List.of();
    for (int round = 0; round < 40; round++) {
      Scan expected = Scan.of(new ByteArrayInputStream(content));
      try (FileChannel file = FileChannel.open(Files.write(folder.resolve("file"), content))) {
        assertThat(Rescan.of(file, earlier, new Meter())).as("round %d", round).isEqualTo(expected);
      }
      earlier = expected.chunks();
      for (int edits = random.nextInt(4); edits > 0; edits--) {
        content = edited(content, random);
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
