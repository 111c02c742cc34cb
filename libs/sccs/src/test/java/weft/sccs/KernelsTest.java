package weft.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.model.Sid;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.NewDelta;
import weft.sccs.keywords.KeywordValues;
import weft.sccs.keywords.Retrieval;
import weft.sccs.weave.Blocks;

/** The quick loops against the plain way to the same answer. */
class KernelsTest {
  private final Random random = new Random(9);

  @Test
  void searchesAndCountsAreRightAtEveryAlignment() {
    byte[] alphabet = {0, 1, 2, 9, 10, 11, '$', '%', (byte) 0x80, (byte) 0x8a, (byte) 0xff, 'a'};
    for (int round = 0; round < 5000; round++) {
      byte[] bytes = new byte[random.nextInt(1, 40)];
      IntStream.range(0, bytes.length)
          .forEach(at -> bytes[at] = alphabet[random.nextInt(alphabet.length)]);
      int to = random.nextInt(bytes.length + 1);
      int from = random.nextInt(to + 1);

      assertThat(Bytes.countNewlines(bytes, from, to))
          .isEqualTo(IntStream.range(from, to).filter(at -> bytes[at] == '\n').count());
      assertThat(Bytes.find('%', bytes, from, to))
          .isEqualTo(IntStream.range(from, to).filter(at -> bytes[at] == '%').min().orElse(to));
      assertThat(Bytes.findNulOrControl(bytes, from, to))
          .isEqualTo(IntStream.range(from, to).filter(at -> bytes[at] >> 1 == 0).min().orElse(to));
    }
  }

  @Test
  void aTextThatWasNotHeldIsReadAgain(@TempDir Path folder) throws IOException {
    Path content = Files.writeString(folder.resolve("a"), "one %I%\n");
    LocalDateTime time = LocalDateTime.of(1996, 3, 4, 9, 30);
    SFile.create(new NewDelta(Sid.FIRST, "user1", time, ""), content, folder.resolve("s.a"));
    SFile file = SFile.load(folder.resolve("s.a"));
    Selection tip = new Selection(file, file.tip().orElseThrow(), List.of(), List.of(), time);
    Retrieval retrieval =
        new Retrieval(tip, new KeywordValues(tip, "s.a", time, ""), true, false, false, false);
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    try (Retrieval.Checked text = retrieval.checkedOnly()) {
      text.writeTo(out);
    }

    assertThat(out.toByteArray()).asString().isEqualTo("one 1.1\n");
  }

  @Test
  void blocksMayOpenAndCloseInAnyOrder() {
    int deltas = 200;
    long[] applied =
        random.longs(deltas).map(bits -> bits & random.nextLong() & random.nextLong()).toArray();
    Blocks blocks = new Blocks(deltas);
    TreeMap<Integer, Boolean> isInsert = new TreeMap<>();
    for (int step = 0; step < 20_000; step++) {
      int rank = random.nextInt(deltas);
      if (isInsert.remove(rank) != null) {
        blocks.close(rank);
      } else if (random.nextInt(10) == 0) {
        isInsert.put(rank, random.nextInt(3) == 0);
        blocks.open(rank, isInsert.get(rank));
      }
      int owner = isInsert.descendingKeySet().stream().filter(isInsert::get).findFirst().orElse(-1);

      assertThat(blocks.owner()).isEqualTo(owner);
      if (owner >= 0) {
        assertThat(blocks.holders(applied))
            .isEqualTo(
                isInsert.tailMap(owner, false).keySet().stream()
                    .mapToLong(later -> ~applied[later])
                    .reduce(applied[owner], (a, b) -> a & b));
      }
    }
  }
}
