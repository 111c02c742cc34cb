package weft.chunks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.files.Sha256;

/** From a file to a store of packs, and back. */
class TransferTest {
  @TempDir Path scratch;
  private Samples store;
  private long fetched;

  @BeforeEach
  void start() {
    store = new Samples(scratch);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void everyRevisionComesBackAndOnlyWhatChangedMoves(int seed) throws IOException {
    Random random = new Random(seed);
    List<byte[]> revisions =
        new ArrayList<>(List.of(Samples.mixed(random, random.nextInt(3 << 20, 8 << 20))));
    store.send(revisions.getFirst());
    for (int n = 0; n < 3; n++) {
      byte[] before = revisions.getLast();
      revisions.add(
          Samples.edited(random, before, random.nextInt(50_000), random.nextInt(1, 50_000)));
      store.received.set(0);
      store.send(revisions.getLast());
      receive(revisions.getLast(), before, before, Long.MAX_VALUE);

      assertThat(store.received.get()).isBetween(1L, 800_000L);
      assertThat(fetched).isBetween(1L, 800_000L);
      Files.delete(target());
    }
    for (byte[] revision : revisions) {
      try (InputStream in =
          new LargeContent(Sha256.of(revision), store.listOf(revision), store::open)) {
        assertThat(in.readAllBytes()).isEqualTo(revision);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aBuildThatChangesEveryChunkALittleCostsLittle(int seed) throws IOException {
    Random random = new Random(seed);
    byte[] content = Samples.noise(random, 5_000_000);
    store.send(content);
    for (int build = 0; build < 3; build++) {
      byte[] earlier = content;
      // Its halves change places too, so that nothing is where it was.
      content =
          ByteBuffer.allocate(earlier.length)
              .put(earlier, 2_000_000, 3_000_000)
              .put(earlier, 0, 2_000_000)
              .array();
      for (int at = 0; at < content.length; at += random.nextInt(1, 20_000)) {
        content[at]++;
      }

      assertThat(store.sendLike(earlier, content)).isBetween(1L, 250_000L);
      read(earlier);
      read(content);
      receive(content, null, null, Long.MAX_VALUE);
      Files.delete(target());
    }
  }

  @Test
  void chunksThatResembleNothingStayWhole() throws IOException {
    Random random = new Random(1);
    byte[] earlier = Samples.noise(random, 2_000_000);
    store.send(earlier);
    store.received.set(0);

    assertThat(store.sendLike(earlier, Samples.noise(random, 2_000_000)))
        .isEqualTo(store.received.get());
  }

  @Test
  void aRepeatedChunkIsStoredListedAndFetchedOnce() throws IOException {
    byte[] zeros = new byte[40 * Chunker.LARGEST];
    store.send(zeros);
    receive(zeros, null, null, Long.MAX_VALUE);

    try (RangeList list = store.listOf(zeros)) {
      Range range = list.next();
      assertThat(range.times()).isEqualTo(40);
      assertThat(list.next()).isNull();
      assertThat(fetched).isEqualTo(Integer.BYTES + range.length());
    }
  }

  @Test
  void aFetchThatIsCutGoesOnInTheMiddleOfTheFile() throws IOException {
    byte[] content = Samples.noise(new Random(1), 5_000_000);
    store.send(content);

    assertThatThrownBy(() -> receive(content, null, null, 4_500_000))
        .hasMessageContaining("is cut short");
    receive(content, null, null, Long.MAX_VALUE);

    assertThat(fetched).isBetween(500_000L, 502_000L + Chunker.LARGEST);
  }

  @Test
  void aSimilarFileThatIsNotWhatItWasCostsOnlyItsWrongChunks() throws IOException {
    Random random = new Random(1);
    byte[] content = Samples.noise(random, 5_000_000);
    store.send(content);

    receive(
        content,
        Arrays.copyOf(Samples.edited(random, content, 10, 10), 4_900_000),
        content,
        Long.MAX_VALUE);

    assertThat(fetched).isBetween(100_000L, 900_000L);
  }

  @Test
  void aDamagedOrMissingPackNeverGivesAWrongContent() throws IOException {
    byte[] content = Samples.noise(new Random(1), 2_000_000);
    store.send(content);
    Path pack;
    try (RangeList list = store.listOf(content)) {
      pack = scratch.resolve(list.packs().getFirst());
    }
    byte[] bytes = Files.readAllBytes(pack);
    bytes[5000] ^= 1;
    Files.write(pack, bytes);

    assertThatThrownBy(() -> read(content)).hasMessage("its chunks do not match its SHA-256");
    assertThatThrownBy(() -> receive(content, null, null, Long.MAX_VALUE))
        .hasMessage("its chunks do not match its SHA-256");
    Files.delete(pack);
    assertThatThrownBy(() -> read(content))
        .hasMessage("pack " + pack.getFileName() + " is missing");
  }

  private void read(byte[] content) throws IOException {
    try (InputStream in =
        new LargeContent(Sha256.of(content), store.listOf(content), store::open)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  /** The similar file has {@code onDisk}, and is thought to have {@code believed}. */
  private void receive(byte[] content, byte[] onDisk, byte[] believed, long cutAfter)
      throws IOException {
    ByteArrayOutputStream entries = new ByteArrayOutputStream();
    try (StoredChunks chunks = new StoredChunks(store.listOf(content), store::open)) {
      for (Chunk chunk; (chunk = chunks.next()) != null; ) {
        entries.writeBytes(chunk.entry());
      }
    }
    fetched = 0;
    try (FileChannel similar =
        onDisk == null ? null : FileChannel.open(Files.write(scratch.resolve("similar"), onDisk))) {
      ChunkReceiver.receive(
          target(),
          Sha256.of(content),
          Chunk.readAll(new ByteArrayInputStream(entries.toByteArray())),
          similar == null
              ? null
              : new ChunkReceiver.Similar(similar, Samples.scan(believed).chunks()),
          spans -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try (StoredChunks chunks = new StoredChunks(store.listOf(content), store::open)) {
              chunks.send(spans, out);
            }
            fetched += out.size();
            return new ByteArrayInputStream(
                out.toByteArray(), 0, (int) Math.min(cutAfter, out.size()));
          },
          new Meter());
    }
    assertThat(target()).hasBinaryContent(content);
  }

  private Path target() {
    return scratch.resolve("target");
  }
}
