package weft.e2e.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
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
import weft.files.Trees;

/**
 * The stated limits at their full size. {@code script/soak} runs it; it needs minutes and 45 GB of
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
  void aFileOfEightGibibytesGoesInChangesSpansDiscsAndComesBack() throws IOException {
    Desk desk = stack.newProject("huge", scratch, Map.of("small", "1\n"));
    Path file = desk.root.resolve("huge");
    SplittableRandom random = new SplittableRandom(1);
    byte[] block = new byte[1 << 20];
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int n = 0; n < 8192; n++) {
        random.nextBytes(block);
        out.write(block);
      }
    }
    String first = Sha256.of(file);
    weft(desk, "add", "huge");
    weft(desk, "checkin", "-m", "first");
    weft(desk, "edit", "huge");
    Files.write(file, new byte[] {1, 2, 3}, StandardOpenOption.WRITE);
    weft(desk, "checkin", "-m", "second");
    String second = Sha256.of(file);
    Files.delete(file);
    assertThat(stack.project("huge").size().stored()).isLessThan((8L << 30) + (10 << 20));

    weft(desk, "archive", "run", "huge", "--wait");
    assertThat(stack.discs("huge")).hasSize(3);
    Path restored = scratch.resolve("restored");
    weft(
        desk,
        Stream.concat(Stream.of("restore", "--to", restored), stack.discs("huge").stream())
            .toArray());
    weft(desk, "import", restored, "huge-again");
    Trees.delete(restored);
    assertThat(stack.project("huge-again").head().digest())
        .isEqualTo(stack.project("huge").head().digest());

    Desk back = new Desk(stack, "huge-again", scratch, "", "--at", "1");
    weft(back, "update", "--at", "2");
    assertThat(Sha256.of(back.root.resolve("huge"))).isEqualTo(first);
    weft(back, "update", "--at", "trunk");
    assertThat(Sha256.of(back.root.resolve("huge"))).isEqualTo(second);
    weft(back, "audit");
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
}
