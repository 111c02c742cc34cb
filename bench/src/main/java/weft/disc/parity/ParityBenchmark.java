package weft.disc.parity;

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

/** Codes 212 sectors into 43, as 20% parity does: 18.7 MB of multiply-accumulate. */
@NullMarked
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class ParityBenchmark {
  private final byte[][] factors = noise(212, 43);
  private final byte[][] data = noise(212, 2048);
  private final byte[][] parity = new byte[43][2048];

  @Param({"scalar", "tables", "vectors"})
  public String loop = "";

  private Kernel kernel = Kernel.SCALAR;

  @Setup
  public void choose() {
    kernel =
        switch (loop) {
          case "tables" -> new TableKernel();
          case "vectors" -> (VectorKernel) Kernel.fastest();
          default -> Kernel.SCALAR;
        };
  }

  private static byte[][] noise(int rows, int length) {
    Random random = new Random(1);
    byte[][] noise = new byte[rows][length];
    for (byte[] row : noise) {
      random.nextBytes(row);
    }
    return noise;
  }

  @Benchmark
  public byte[][] code() {
    kernel.addProducts(factors, data, parity);
    return parity;
  }
}
