package weft.convert.svn;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.convert.Remarks;
import weft.protocol.ProblemException;
import weft.scratch.Scratch;
import weft.testing.Command;
import weft.testing.Needs;

class DumpLoaderTest {
  @TempDir static Path folder;
  private static byte[] dump;

  @BeforeAll
  static void dumpThreeRevisionsWithDeltas() throws IOException {
    Path repository = folder.resolve("repository");
    Command.of(Needs.program("svnadmin", "subversion"), "create", repository).succeed();
    for (int n = 0; n < 3; n++) {
      Path content =
          Files.writeString(folder.resolve("content"), "the same line\n".repeat(20) + n + "\n");
      Command.of(
              "svnmucc",
              "--config-dir",
              folder.resolve("config"),
              "-m",
              "Edit",
              "-U",
              "file://" + repository,
              "put",
              content,
              "a",
              "propset",
              "svn:executable",
              "*",
              "a")
          .succeed();
    }
    dump = Command.of("svnadmin", "dump", "--quiet", "--deltas", repository).succeed().bytes();
  }

  /**
   * The format has no mark for its end, so a cut between two records leaves a whole, shorter dump.
   */
  @Test
  void aCutInsideARecordIsRefusedByItsPlace() throws IOException {
    String text = new String(dump, ISO_8859_1);
    int refused = 0;
    for (int length = 30; length < dump.length; length++) {
      try {
        load(Arrays.copyOf(dump, length));
        assertThat(text.substring(length))
            .as("after a cut at %d", length)
            .matches("(?s)\n*((UUID|Revision-number|Node-path): .*)?");
      } catch (ProblemException e) {
        assertThat(e.problem().detail())
            .startsWith("x.dump cannot be read at byte " + length)
            .endsWith("it is cut short");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(dump.length * 9 / 10);
  }

  @Test
  void aChangedByteIsRefusedOrLeavesEveryContentRight() throws IOException {
    Set<String> right = new HashSet<>(load(dump));
    assertThat(right).hasSize(3);
    Random random = new Random(1);
    int refused = 0;
    for (int at = 0; at < dump.length; at++) {
      byte[] changed = dump.clone();
      changed[at] = (byte) (changed[at] ^ (1 << random.nextInt(8)));
      try {
        assertThat(right).as("with byte %d changed", at).containsAll(load(changed));
      } catch (ProblemException e) {
        assertThat(e.problem().detail()).startsWith("x.dump ");
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void aDumpThatWasSavedAsTextOrCompressedIsNamedAsSuch() {
    String text = new String(dump, ISO_8859_1);
    for (byte[] saved :
        List.of(
            text.replace("\n", "\r\n").getBytes(ISO_8859_1),
            ("\uFEFF" + text).getBytes(UTF_16LE),
            ("\uFEFF" + text).getBytes(UTF_8))) {
      assertThatThrownBy(() -> load(saved)).hasMessageContaining("was saved as text");
    }
    assertThatThrownBy(() -> load(Command.of("gzip").reading(dump).succeed().bytes()))
        .hasMessageContaining("is compressed");
  }

  /** The digest of each revision's file. */
  private static List<String> load(byte[] bytes) throws IOException {
    try (Scratch scratch = Scratch.inMemory();
        SvnRepository repository = new SvnRepository(folder, scratch)) {
      new DumpLoader(
              new DumpInput(new ByteArrayInputStream(bytes)), repository, new Remarks(scratch))
          .load("x.dump");
      return repository.revisions.stream()
          .flatMap(revision -> Stream.ofNullable(repository.tree.get(revision.number(), "a")))
          .map(node -> node.content().sha256())
          .toList();
    }
  }
}
