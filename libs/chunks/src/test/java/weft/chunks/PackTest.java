package weft.chunks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.testing.Command;
import weft.testing.Needs;

class PackTest {
  private final Random random = new Random(1);
  private final byte[] content = Samples.mixed(random, 1_500_000);

  @TempDir Path scratch;

  @Test
  void stockZstdGivesItsChunksAndEachRangeOfThem() throws IOException {
    Path zstd = Needs.program("zstd", "zstd");
    byte[] pack = pack();

    assertThat(Command.of(zstd, "-d").reading(pack).succeed().bytes()).isEqualTo(content);
    Frame frame = index(pack).get(3);
    assertThat(
            Command.of(zstd, "-d")
                .reading(Arrays.copyOfRange(pack, frame.offset(), frame.end()))
                .succeed()
                .bytes())
        .isEqualTo(
            Arrays.copyOfRange(content, (int) frame.chunk().position(), (int) frame.chunk().end()));
  }

  @Test
  void oneThatIsCutAnywhereIsRefused() throws IOException {
    byte[] pack = pack();
    for (int length :
        IntStream.concat(
                IntStream.range(0, 40),
                IntStream.concat(
                    random.ints(60, 0, pack.length),
                    IntStream.range(pack.length - 50, pack.length)))
            .toArray()) {
      assertThatThrownBy(() -> index(Arrays.copyOf(pack, length)))
          .as("%d bytes", length)
          .isInstanceOf(ChunkException.class)
          .hasMessageContaining("cut short");
    }
  }

  /** Some bits of a zstd frame have no effect. The pack's own digest covers those. */
  @Test
  void aChangedBitIsRefusedUnlessEveryChunkIsAsItWas() throws IOException {
    byte[] pack = pack();
    List<Frame> sound = index(pack);
    int refused = 0;
    for (int at :
        Stream.of(
                IntStream.range(0, 32),
                random.ints(60, 0, pack.length),
                IntStream.range(pack.length - 90, pack.length))
            .flatMapToInt(places -> places)
            .toArray()) {
      byte[] damaged = pack.clone();
      damaged[at] ^= (byte) (1 << random.nextInt(8));
      try {
        assertThat(index(damaged)).isEqualTo(sound);
        assertThat(
                Command.of(Needs.program("zstd", "zstd"), "-d").reading(damaged).succeed().bytes())
            .isEqualTo(content);
      } catch (ChunkException _) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(170);
  }

  @Test
  void aDamagedChunkIsNamed() throws IOException {
    byte[] pack = pack();
    Frame frame = index(pack).getLast();
    pack[frame.end() - 2] ^= 0x55;

    assertThatThrownBy(() -> index(pack))
        .hasMessage("chunk " + frame.chunk().digest() + " does not match its SHA-256");
  }

  @Test
  void whatIsOversizedIsRefusedByName() throws IOException {
    byte[] pack = pack();
    assertThatThrownBy(() -> index(Arrays.copyOf(pack, PackIndex.MOST_PACK_BYTES + 1)))
        .hasMessageEndingWith("it is over 32 MiB");

    List<Chunk> tiny =
        IntStream.rangeClosed(0, PackIndex.MOST_CHUNKS)
            .mapToObj(n -> new Chunk(ChunkDigest.of(content, n, 1), n, 1))
            .toList();
    assertThatThrownBy(() -> index(pack(tiny))).hasMessageEndingWith("it has over 4,096 chunks");

    ByteBuffer.wrap(pack).putInt(pack.length - 3 * Integer.BYTES, Chunker.LARGEST + 1);
    assertThatThrownBy(() -> index(pack)).hasMessageContaining("over 256 KiB");
  }

  @Test
  void aLaterVersionIsRefusedAsSuch() throws IOException {
    byte[] pack =
        new String(pack(), ISO_8859_1)
            .replace("weft-chunks 1", "weft-chunks 2")
            .getBytes(ISO_8859_1);

    assertThatThrownBy(() -> index(pack)).hasMessageContaining("later release");
    assertThatThrownBy(
            () -> new RangeList(new ByteArrayInputStream("weft-ranges 2\n".getBytes(UTF_8))))
        .hasMessageContaining("later release");
  }

  private byte[] pack() throws IOException {
    return pack(Samples.scan(content).chunks());
  }

  private byte[] pack(List<Chunk> chunks) throws IOException {
    try (FileChannel file = FileChannel.open(Files.write(scratch.resolve("content"), content))) {
      ByteArrayOutputStream pack = new ByteArrayOutputStream();
      PackWriter.pack(file, chunks, pack);
      return pack.toByteArray();
    }
  }

  private List<Frame> index(byte[] pack) throws IOException {
    Files.write(scratch.resolve("pack"), pack);
    try (PackReader reader = new PackReader(name -> FileChannel.open(scratch.resolve(name)))) {
      PackIndex index = reader.check("pack");
      assertThat(PackIndex.parse(index.bytes())).isEqualTo(index);
      return index.frames();
    }
  }
}
