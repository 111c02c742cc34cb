package weft.disc.parity;

import java.lang.management.ManagementFactory;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The tables' main loop by the Vector API, without the single steps that the compiler's has. */
final class VectorKernel extends TableKernel {
  private static final VectorSpecies<Long> LANES = LongVector.SPECIES_PREFERRED;

  /** Without the optimising compiler, vectors are objects, and far slower than bytes. */
  static boolean isAccelerated() {
    return LANES.length() > 1
        && ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .noneMatch(argument -> argument.matches("-Xint|-XX:TieredStopAtLevel=[0-3]"));
  }

  @Override
  void addFour(long[] a, long[] b, long[] c, long[] d, long[] to) {
    for (int i = 0; i < LANES.loopBound(to.length); i += LANES.length()) {
      LongVector.fromArray(LANES, a, i)
          .lanewise(VectorOperators.XOR, LongVector.fromArray(LANES, b, i))
          .lanewise(VectorOperators.XOR, LongVector.fromArray(LANES, c, i))
          .lanewise(VectorOperators.XOR, LongVector.fromArray(LANES, d, i))
          .lanewise(VectorOperators.XOR, LongVector.fromArray(LANES, to, i))
          .intoArray(to, i);
    }
  }
}
