package weft.files;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DirectIoTest {
  @TempDir Path folder;

  @Test
  void anyPiecesAreWrittenAndReadAsTheyAre() throws IOException {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      byte[] bytes = new byte[random.nextInt(seed % 2 == 0 ? 5000 : 200_000)];
      random.nextBytes(bytes);
      Path file = folder.resolve("file" + seed);
      try (FileChannel usual = FileChannel.open(file, CREATE_NEW, WRITE);
          OutputStream out = new DirectOutput(file, usual, 16 << 10)) {
        for (int at = 0, count; at < bytes.length; at += count) {
          count = Math.min(bytes.length - at, random.nextInt(30_000));
          out.write(bytes, at, count);
          if (random.nextInt(4) == 0) {
            out.flush();
            assertThat(file).hasBinaryContent(Arrays.copyOf(bytes, at + count));
          }
        }
      }
      assertThat(file).hasBinaryContent(bytes);
      try (FileChannel direct = DirectIo.open(file, READ);
          DirectReader reader = new DirectReader(16 << 10)) {
        for (int turn = 0, from = 0; turn < 50; turn++) {
          int length = random.nextInt(20_000);
          assertThat(reader.range(direct, from, length).readAllBytes())
              .isEqualTo(
                  Arrays.copyOfRange(
                      bytes, Math.min(from, bytes.length), Math.min(from + length, bytes.length)));
          from = random.nextBoolean() ? from + length : random.nextInt(bytes.length + 100);
        }
      }
    }
  }
}
