package weft.chunks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import weft.files.Sha256;

class ScanTest {
  static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void chunksCoverTheContentAndDoNotDependOnHowItIsRead(int seed) throws IOException {
    Random random = new Random(seed);
    int size =
        switch (seed) {
          case 0 -> 0;
          case 1 -> 1;
          case 2 -> 1 << 20;
          default -> random.nextInt(12 << 20);
        };
    byte[] content = Samples.mixed(random, size);

    Scan scan = Samples.scan(content);

    List<Chunk> inOnePiece = new ArrayList<>();
    for (int at = 0, end; at < size; at = end) {
      end = Chunker.cut(content, at, size);
      inOnePiece.add(new Chunk(ChunkDigest.of(content, at, end - at), at, end - at));
    }
    assertThat(scan).isEqualTo(new Scan(size, inOnePiece));
    assertThat(scan.chunks())
        .allSatisfy(
            chunk -> {
              assertThat(chunk.size())
                  .isBetween(chunk.end() == size ? 1 : Chunker.SMALLEST, Chunker.LARGEST);
              assertThat(chunk.digest())
                  .hasToString(
                      Sha256.of(
                          Arrays.copyOfRange(content, (int) chunk.position(), (int) chunk.end())));
            });
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anEditMakesOnlyTheChunksAroundItNew(int seed) throws IOException {
    Random random = new Random(seed);
    byte[] before = Samples.noise(random, 6 << 20);
    int added = random.nextInt(100_000);
    Set<ChunkDigest> known =
        Samples.scan(before).chunks().stream().map(Chunk::digest).collect(Collectors.toSet());

    Scan after = Samples.scan(Samples.edited(random, before, random.nextInt(1, 100_000), added));

    assertThat(
            after.chunks().stream()
                .filter(chunk -> !known.contains(chunk.digest()))
                .mapToInt(Chunk::size)
                .sum())
        .isBetween(1, added + 2 * Chunker.LARGEST);
  }

  /** The sizes are from the rule in docs/large-files.md, worked out by another program. */
  @Test
  void theCutsNeverChange() throws IOException {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    for (int n = 0; n < 12_000; n++) {
      content.writeBytes(Sha256.newDigest().digest(Integer.toString(n).getBytes(UTF_8)));
    }

    assertThat(Samples.scan(content.toByteArray()).chunks())
        .map(Chunk::size)
        .containsExactly(54035, 63071, 59543, 98682, 56437, 52232);
  }
}
