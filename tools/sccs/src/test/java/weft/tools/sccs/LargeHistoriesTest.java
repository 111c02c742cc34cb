package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class LargeHistoriesTest {
  private Bench bench;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    bench = new Bench(scratch);
  }

  private String inSmallHeap(String... words) {
    return SafeWritesTest.process(bench, List.of(), words).succeed().out();
  }

  private void writeLarge(String name, int changeEvery) throws IOException {
    try (BufferedWriter out = Files.newBufferedWriter(bench.path(name), ISO_8859_1)) {
      String filler = "x".repeat(93) + "\n";
      for (int line = 1; line <= 2_000_000; line++) {
        out.write((line % changeEvery == 0 ? -line : line) + 10_000_000 + filler);
      }
    }
  }

  @Test
  void aFileOf200MegabytesFitsASmallHeap() throws IOException {
    writeLarge("first", Integer.MAX_VALUE);
    assertThat(Files.size(bench.path("first"))).isGreaterThan(200_000_000);
    inSmallHeap("admin", "-ifirst", "s.f");
    inSmallHeap("get", "-e", "s.f");
    assertThat(Files.mismatch(bench.path("f"), bench.path("first"))).isEqualTo(-1);
    Files.delete(bench.path("first"));
    writeLarge("f", 1000);

    assertThat(inSmallHeap("delta", "-n", "-y", "s.f"))
        .isEqualTo("1.2\n2000 inserted\n2000 deleted\n1998000 unchanged\n");
    inSmallHeap("get", "-Gsecond", "s.f");
    assertThat(Files.mismatch(bench.path("f"), bench.path("second"))).isEqualTo(-1);
  }

  @Test
  void tenThousandDeltasFitASmallHeap() throws IOException {
    StringBuilder history = new StringBuilder();
    for (int serial = 10_000; serial > 0; serial--) {
      history.append(
          "\1s 00001/00000/00000\n\1d D 1."
              + serial
              + " 99/01/02 03:04:05 user1 "
              + serial
              + " "
              + (serial - 1)
              + "\n\1c why\n\1e\n");
    }
    history.append("\1u\n\1U\n\1t\n\1T\n");
    for (int serial = 1; serial <= 10_000; serial++) {
      history.append("\1I " + serial + "\nline " + serial + "\n\1E " + serial + "\n");
    }
    bench.write("s.f", Twins.withChecksum(history.toString()));

    inSmallHeap("admin", "-fb", "s.f");
    assertThat(inSmallHeap("get", "-e", "-l", "-x1.2-1.5001", "s.f"))
        .endsWith("new delta 1.10001\n5000 lines\n");
    String text = bench.read("f") + "last\n";
    bench.write("f", text);
    inSmallHeap("delta", "-y", "s.f");
    assertThat(inSmallHeap("get", "-p", "s.f")).isEqualTo(text);
    assertThat(bench.cssc("get", "-p", "s.f").out()).isEqualTo(text);
  }
}
