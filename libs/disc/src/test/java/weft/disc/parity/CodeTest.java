package weft.disc.parity;

import java.util.Arrays;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CodeTest {
  @Test
  void theSpecificationsExampleHasItsParity() {
    byte[][] block =
        IntStream.range(0, 223).mapToObj(i -> new byte[] {(byte) i}).toArray(byte[][]::new);

    assertThat(
            Stream.of(new Code(32, Kernel.SCALAR).parity(block))
                .map(HexFormat.of()::formatHex)
                .collect(Collectors.joining()))
        .isEqualTo("2fbd4fb4748494b9acd554627212eeb3ebed41191de1d36320ea49290b25abcf");
  }

  @Test
  void theVectorKernelEqualsTheScalarOneForEveryFactor() {
    Kernel fastest = Kernel.fastest();
    assertThat(fastest).isInstanceOf(VectorKernel.class);
    Random random = new Random(1);
    for (int factor = 0; factor < 256; factor++) {
      byte[] from = new byte[factor % 5 == 0 ? 37 : 2048];
      byte[] expected = new byte[from.length];
      random.nextBytes(from);
      random.nextBytes(expected);
      byte[] actual = expected.clone();

      Kernel.SCALAR.addMultiple(factor, from, expected);
      fastest.addMultiple(factor, from, actual);

      assertThat(actual).isEqualTo(expected);
    }
  }

  @Test
  void bothKernelsGiveTheSameParityForAnyNumberOfRows() {
    Random random = new Random(4);
    for (int roots = 8; roots < 48; roots += 3) {
      byte[][] block = new byte[Code.ROWS][roots % 5 == 0 ? 37 : 64];
      Stream.of(block).forEach(random::nextBytes);
      block[random.nextInt(200)] = new byte[block[0].length];
      byte[][] expected = new Code(roots, Kernel.SCALAR).parity(block);

      new Code(roots, Kernel.fastest()).encode(block);

      assertThat(Arrays.copyOfRange(block, Code.ROWS - roots, Code.ROWS)).isDeepEqualTo(expected);
    }
  }

  @Test
  void anyMixOfKnownAndUnknownRowsBelowTheRootsIsCorrectedAndMoreIsRefused() {
    Random random = new Random(2);
    for (int round = 0; round < 60; round++) {
      int roots = 8 + random.nextInt(round % 10 == 0 ? 163 : 40);
      Code code = new Code(roots, Kernel.SCALAR);
      byte[][] sound = new byte[Code.ROWS][200];
      Stream.of(sound).forEach(random::nextBytes);
      System.arraycopy(code.parity(sound), 0, sound, Code.ROWS - roots, roots);
      int known = round % 6 == 0 ? roots : random.nextInt(roots);
      int wrong = Math.max(known, roots - 1);
      int[] rows = random.ints(0, Code.ROWS).distinct().limit(roots + 1L).toArray();
      BitSet suspects = new BitSet();
      IntStream.of(rows).limit(known).forEach(suspects::set);
      byte[][] damaged = Stream.of(sound).map(byte[]::clone).toArray(byte[][]::new);
      IntStream.of(rows).limit(wrong).forEach(row -> random.nextBytes(damaged[row]));

      assertThat(code.corrected(damaged, suspects).orElseThrow())
          .as("round %d", round)
          .isDeepEqualTo(sound);

      IntStream.of(rows).forEach(row -> random.nextBytes(damaged[row]));
      suspects.set(rows[roots], known == roots);
      assertThat(code.corrected(damaged, suspects)).isEmpty();
    }
  }
}
