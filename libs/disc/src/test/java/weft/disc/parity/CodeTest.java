package weft.disc.parity;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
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
  void eachKernelEqualsTheScalarOneForAnyFactorsAndNumberOfRows() {
    assertThat(Kernel.fastest()).isInstanceOf(VectorKernel.class);
    Random random = new Random(1);
    for (int round = 0; round < 60; round++) {
      Kernel kernel = round % 3 == 0 ? Kernel.fastest() : new TableKernel();
      int length = round % 7 == 6 ? 37 : Layout.SECTOR;
      byte[][] from = new byte[round / 3][length];
      byte[][] expected = new byte[1 + random.nextInt(20)][length];
      byte[][] factors = new byte[from.length][expected.length];
      Stream.of(from, expected, factors).flatMap(Stream::of).forEach(random::nextBytes);
      byte[][] actual = Stream.of(expected).map(byte[]::clone).toArray(byte[][]::new);

      Kernel.SCALAR.addProducts(factors, from, expected);
      kernel.addProducts(factors, from, actual);

      assertThat(Arrays.deepEquals(actual, expected)).as("round %d", round).isTrue();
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
