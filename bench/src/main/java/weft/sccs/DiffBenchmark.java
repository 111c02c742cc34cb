package weft.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.NullMarked;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import weft.sccs.diff.LineDiff;
import weft.sccs.diff.Text;
import weft.sccs.diff.TextDiff;

/** Compares two texts of 100,000 lines, which repeat as code does. */
@NullMarked
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class DiffBenchmark {
  @Param({"1", "30"})
  public int percentChanged;

  private byte[] before = {};
  private byte[] after = {};

  @Setup
  public void write() {
    Random random = new Random(1);
    StringBuilder old = new StringBuilder();
    StringBuilder changed = new StringBuilder();
    for (int n = 0; n < 100_000; n++) {
      String line = line(random);
      old.append(line);
      changed.append(random.nextInt(100) < percentChanged ? line(random) : line);
    }
    before = old.toString().getBytes(ISO_8859_1);
    after = changed.toString().getBytes(ISO_8859_1);
  }

  private static String line(Random random) {
    return random.nextInt(5) == 0 ? "}\n" : "\ttotal += weigh(" + random.nextInt(50_000) + ");\n";
  }

  @Benchmark
  public int forADelta() throws IOException {
    return LineDiff.between(
            new ByteArrayInputStream(before), new ByteArrayInputStream(after), LineDiff.WINDOW)
        .unchanged();
  }

  @Benchmark
  public TextDiff forPeople() {
    return TextDiff.between(new Text(before), new Text(after));
  }
}
