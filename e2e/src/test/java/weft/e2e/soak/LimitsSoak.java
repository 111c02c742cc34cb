package weft.e2e.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.files.Sha256;
import weft.model.ProjectPath;
import weft.protocol.history.Revision;

/**
 * The stated limits at their full size. {@code script/soak} runs it; it needs minutes and 25 GB of
 * disk.
 */
class LimitsSoak {
  private static final Map<String, String> SMALL_HEAP = Map.of("JAVA_TOOL_OPTIONS", "-Xmx512m");

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @BeforeEach
  void theServersHaveSmallHeapsToo() {
    assertThat(stack.parts())
        .allSatisfy(
            part ->
                assertThat(stack.process(part).orElseThrow().info().commandLine().orElseThrow())
                    .containsPattern("-Xmx(256|512)m"));
  }

  @Test
  void aFileOfTwoGibibytesGoesInAndOutAndItsNextRevisionLeavesTheFirstAlone() throws IOException {
    Desk desk = stack.newProject("huge", scratch, Map.of("small", "1\n"));
    Desk other = new Desk(stack, "huge", scratch, "");
    Path file = desk.root.resolve("huge");
    SplittableRandom random = new SplittableRandom(1);
    byte[] block = new byte[1 << 20];
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int n = 0; n < 2048; n++) {
        random.nextBytes(block);
        out.write(block);
      }
    }
    weft(desk, "add", "huge");
    weft(desk, "checkin", "-m", "first");
    weft(other, "update");
    assertThat(Files.mismatch(file, other.root.resolve("huge"))).isEqualTo(-1);
    Map<Path, Object> first = largeObjects();

    weft(desk, "edit", "huge");
    Files.write(file, new byte[] {1, 2, 3}, StandardOpenOption.WRITE);
    weft(desk, "checkin", "-m", "second");
    weft(other, "update");

    assertThat(Files.mismatch(file, other.root.resolve("huge"))).isEqualTo(-1);
    assertThat(first).hasSize(1);
    assertThat(largeObjects()).hasSize(2).containsAllEntriesOf(first);
    assertThat(stack.project("huge").revisions(new ProjectPath("huge"), null))
        .extracting(revision -> revision.sid().toString(), Revision::part)
        .containsExactly(tuple("1.2", 2), tuple("1.1", 1));
    weft(desk, "audit");
  }

  @Test
  void aHundredThousandFilesAreOneCheckinOneBranchAndOneLockRequest() throws IOException {
    Desk desk = stack.newProject("many", scratch, Map.of("first", "1\n"));
    for (int n = 0; n < 100_000; n++) {
      desk.write("folder" + n % 300 + "/file" + n + ".c", n + "\n");
    }
    weft(desk, "add", ".");
    weft(desk, "checkin", "-m", "many");
    weft(desk, "branch", "copy");
    weft(desk, "checkout", "many", scratch.resolve("copy"), "--at", "copy");
    weft(desk, "edit", ".");

    assertThat(Listing.of(scratch.resolve("copy")))
        .hasSize(100_001)
        .isEqualTo(Listing.of(desk.root));
    assertThat(stack.project("many").locks()).hasSize(100_001);
  }

  private static void weft(Desk desk, Object... arguments) {
    long start = System.nanoTime();
    desk.weft(arguments).with(SMALL_HEAP).succeed();
    System.out.printf(
        "weft %s: %d s%n", arguments[0], Duration.ofNanos(System.nanoTime() - start).toSeconds());
  }

  /** When each was written. */
  private Map<Path, Object> largeObjects() throws IOException {
    Map<Path, Object> objects = new HashMap<>();
    try (Stream<Path> files = Files.walk(stack.home)) {
      for (Path file :
          files
              .filter(
                  path ->
                      Sha256.isDigest(path.getFileName().toString())
                          && path.toFile().length() > 1L << 30)
              .toList()) {
        objects.put(file, Files.getLastModifiedTime(file));
      }
    }
    return objects;
  }
}
