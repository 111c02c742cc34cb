package weft.disc.parity;

import java.lang.management.ManagementFactory;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Looks up the products of each byte's two halves, sixteen bytes at once. */
final class VectorKernel implements Kernel {
  /** Wider vectors are slower with AVX2, whose shuffle does not cross 128 bits. */
  private static final VectorSpecies<Byte> LANES = ByteVector.SPECIES_128;

  private static final int WIDTH = 16;
  private static final int GROUP = 4;
  private static final byte[] HALVES = new byte[(Field.ORDER + 1) * 2 * WIDTH];

  static {
    for (int factor = 0; factor <= Field.ORDER; factor++) {
      for (int half = 0; half < WIDTH; half++) {
        HALVES[2 * WIDTH * factor + half] = (byte) Field.times(factor, half);
        HALVES[2 * WIDTH * factor + WIDTH + half] = (byte) Field.times(factor, half << 4);
      }
    }
  }

  /** Without the optimising compiler, vectors are objects, and far slower than bytes. */
  static boolean isAccelerated() {
    return ByteVector.SPECIES_PREFERRED.length() >= WIDTH
        && ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .noneMatch(argument -> argument.matches("-Xint|-XX:TieredStopAtLevel=[0-3]"));
  }

  @Override
  public void addMultiple(int factor, byte[] from, byte[] to) {
    if (to.length % WIDTH != 0) {
      SCALAR.addMultiple(factor, from, to);
      return;
    }
    ByteVector low = lowProducts(factor);
    ByteVector high = highProducts(factor);
    for (int i = 0; i < LANES.loopBound(to.length); i += WIDTH) {
      ByteVector bytes = ByteVector.fromArray(LANES, from, i);
      add(bytes.selectFrom(low), upperHalves(bytes).selectFrom(high), to, i);
    }
  }

  @Override
  public void addProducts(byte[][] factors, byte[][] from, byte[][] to) {
    int grouped = to[0].length % WIDTH == 0 ? to.length - to.length % GROUP : 0;
    for (int j = 0; j < grouped; j += GROUP) {
      for (int i = 0; i < from.length; i++) {
        addToGroup(factors[i], from[i], to, j);
      }
    }
    for (int j = grouped; j < to.length; j++) {
      for (int i = 0; i < from.length; i++) {
        addMultiple(factors[i][j] & 0xFF, from[i], to[j]);
      }
    }
  }

  /** Loads and splits each byte once for four rows, whose tables fill half of the registers. */
  private static void addToGroup(byte[] factors, byte[] from, byte[][] to, int first) {
    ByteVector low0 = lowProducts(factors[first] & 0xFF);
    ByteVector high0 = highProducts(factors[first] & 0xFF);
    ByteVector low1 = lowProducts(factors[first + 1] & 0xFF);
    ByteVector high1 = highProducts(factors[first + 1] & 0xFF);
    ByteVector low2 = lowProducts(factors[first + 2] & 0xFF);
    ByteVector high2 = highProducts(factors[first + 2] & 0xFF);
    ByteVector low3 = lowProducts(factors[first + 3] & 0xFF);
    ByteVector high3 = highProducts(factors[first + 3] & 0xFF);
    byte[] to0 = to[first];
    byte[] to1 = to[first + 1];
    byte[] to2 = to[first + 2];
    byte[] to3 = to[first + 3];
    for (int i = 0; i < LANES.loopBound(from.length); i += WIDTH) {
      ByteVector bytes = ByteVector.fromArray(LANES, from, i);
      ByteVector upper = upperHalves(bytes);
      add(bytes.selectFrom(low0), upper.selectFrom(high0), to0, i);
      add(bytes.selectFrom(low1), upper.selectFrom(high1), to1, i);
      add(bytes.selectFrom(low2), upper.selectFrom(high2), to2, i);
      add(bytes.selectFrom(low3), upper.selectFrom(high3), to3, i);
    }
  }

  private static ByteVector lowProducts(int factor) {
    return ByteVector.fromArray(LANES, HALVES, 2 * WIDTH * factor);
  }

  private static ByteVector highProducts(int factor) {
    return ByteVector.fromArray(LANES, HALVES, 2 * WIDTH * factor + WIDTH);
  }

  /** x86 cannot shift bytes. What a neighbour shifts in is harmless, since an index wraps at 16. */
  private static ByteVector upperHalves(ByteVector bytes) {
    return bytes.reinterpretAsShorts().lanewise(VectorOperators.LSHR, 4).reinterpretAsBytes();
  }

  private static void add(ByteVector low, ByteVector high, byte[] to, int at) {
    low.lanewise(VectorOperators.XOR, high)
        .lanewise(VectorOperators.XOR, ByteVector.fromArray(LANES, to, at))
        .intoArray(to, at);
  }
}
