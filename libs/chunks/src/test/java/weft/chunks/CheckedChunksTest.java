package weft.chunks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class CheckedChunksTest {
  @Test
  void aFlippedBitIsFoundWhetherOrNotTheChunkWasJustChecked() {
    Random random = new Random(1);
    CheckedChunks checked = new CheckedChunks();
    for (int round = 0; round < 200; round++) {
      byte[] bytes = new byte[1 + random.nextInt(5000)];
      random.nextBytes(bytes);
      Chunk chunk = new Chunk(ChunkDigest.of(bytes, 0, bytes.length), 0, bytes.length);
      if (random.nextBoolean()) {
        checked.add(chunk, bytes);
      }
      boolean flipped = random.nextBoolean();
      bytes[random.nextInt(bytes.length)] ^= (byte) (flipped ? 1 << random.nextInt(8) : 0);

      assertThat(checked.isAt(chunk, bytes, 0)).isEqualTo(!flipped);
    }
  }
}
