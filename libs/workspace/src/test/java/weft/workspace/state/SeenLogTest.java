package weft.workspace.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.model.RefName;
import weft.workspace.FakeProject;
import weft.workspace.client.RemoteProject;

class SeenLogTest {
  @TempDir Path dir;

  @Test
  void aLogThatIsCutAnywhereKeepsWhatIsWholeAndTakesMore() throws IOException {
    Path file = dir.resolve("seen");
    SeenLog log = new SeenLog(file);
    try (FakeProject project = new FakeProject()) {
      log.catchUp(project.remote(), 1, digest(1));
      log.noteDeleted(2, RefName.TRUNK, List.of(77L));
      log.catchUp(project.remote(), 2, digest(2));
      byte[] whole = Files.readAllBytes(file);
      assertThat(log.deletedAfter(1, RefName.TRUNK)).containsExactly(77L);
      assertThat(log.deletedAfter(2, RefName.TRUNK)).isEmpty();

      for (int length = 0; length <= whole.length; length++) {
        Files.write(file, Arrays.copyOf(whole, length));
        log.catchUp(project.remote(), 3, digest(3));

        assertThat(log.digests())
            .as("cut at %d", length)
            .containsKey(3L)
            .allSatisfy((number, prefix) -> assertThat(digest(number)).startsWith(prefix));
        assertThat(log.deletedAfter(0, RefName.TRUNK)).isSubsetOf(77L);
      }
    }
  }

  @Test
  void itDoesNotGrowWithTheProject() throws IOException {
    SeenLog log = new SeenLog(dir.resolve("seen"));
    try (FakeProject project = new FakeProject()) {
      RemoteProject remote = project.remote();
      for (long number = 1; number <= 20_001; number++) {
        log.catchUp(remote, number, digest(number));
      }
    }

    assertThat(log.digests()).hasSize(10_001).containsKey(20_001L);
  }

  private static String digest(long number) {
    return "%016x".formatted(number).repeat(4);
  }
}
