package weft.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import weft.sccs.SFile;

/** Passes over a 3.9 MB weave of 100 deltas, in memory. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class WeaveBenchmark {
  private final SFile file = load();

  private static SFile load() {
    try {
      Path path = Files.createTempFile("weft-bench", ".sccs");
      MadeWeave.write(44_000, 100, 238, path);
      SFile file = SFile.load(path);
      Files.delete(path);
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Benchmark
  public void check() throws IOException {
    file.requireSound();
  }

  @Benchmark
  public void extractTip() throws IOException {
    file.extract(file.tip().orElseThrow(), OutputStream.nullOutputStream());
  }
}
