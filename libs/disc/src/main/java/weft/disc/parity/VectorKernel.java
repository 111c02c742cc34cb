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
    ByteVector low = ByteVector.fromArray(LANES, HALVES, 2 * WIDTH * factor);
    ByteVector high = ByteVector.fromArray(LANES, HALVES, 2 * WIDTH * factor + WIDTH);
    for (int i = 0; i < LANES.loopBound(to.length); i += WIDTH) {
      ByteVector bytes = ByteVector.fromArray(LANES, from, i);
      bytes
          .and((byte) 0x0F)
          .selectFrom(low)
          .lanewise(VectorOperators.XOR, bytes.lanewise(VectorOperators.LSHR, 4).selectFrom(high))
          .lanewise(VectorOperators.XOR, ByteVector.fromArray(LANES, to, i))
          .intoArray(to, i);
    }
  }
}
