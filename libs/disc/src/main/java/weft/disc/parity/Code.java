package weft.disc.parity;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * RS(255, 255 - roots), on a block of 255 rows of equal length. Each column is a code word, whose
 * last {@code roots} rows are the parity.
 */
final class Code {
  static final int ROWS = Field.ORDER;

  private static final int FIRST_ROOT = 0x70;
  private static final int PRIMITIVE = Field.power(2, 0x0B);

  private final int roots;
  private final int dataRows;
  private final Kernel kernel;

  /** For each data row, what it adds to each parity row. */
  private final byte[][] weights;

  /** For each parity row, what an error in it adds to each syndrome. */
  private final byte[][] powers;

  Code(int roots, Kernel kernel) {
    this.roots = roots;
    this.kernel = kernel;
    dataRows = ROWS - roots;
    int[] generator =
        product(
            IntStream.range(0, roots).map(i -> Field.power(PRIMITIVE, FIRST_ROOT + i)).toArray());
    weights = new byte[dataRows][roots];
    // Each row's weights are the remainder of its power of x, so each follows from the next row's.
    for (int row = dataRows - 1; row >= 0; row--) {
      byte[] next = row == dataRows - 1 ? new byte[roots] : weights[row + 1];
      int carry = row == dataRows - 1 ? 1 : next[0] & 0xFF;
      for (int i = 0; i < roots; i++) {
        weights[row][i] =
            (byte) (Field.times(carry, generator[i + 1]) ^ (i + 1 < roots ? next[i + 1] : 0));
      }
    }
    powers = new byte[roots][roots];
    for (int row = 0; row < roots; row++) {
      for (int i = 0; i < roots; i++) {
        powers[row][i] = (byte) Field.power(locator(dataRows + row), FIRST_ROOT + i);
      }
    }
  }

  /** What stands for a row in the polynomials. */
  static int locator(int row) {
    return Field.power(PRIMITIVE, ROWS - 1 - row);
  }

  /** The parity of the block's data rows. */
  byte[][] parity(byte[][] block) {
    byte[][] parity = new byte[roots][block[0].length];
    addProducts(weights, block, parity);
    return parity;
  }

  /** Fills the block's parity rows. */
  void encode(byte[][] block) {
    byte[][] parity = Arrays.copyOfRange(block, dataRows, ROWS);
    for (byte[] row : parity) {
      Arrays.fill(row, (byte) 0);
    }
    addProducts(weights, block, parity);
  }

  /** Adds {@code factors[i][j]} times row i of {@code from} to row j of {@code to}. */
  private void addProducts(byte[][] factors, byte[][] from, byte[][] to) {
    byte[][] usedFactors = new byte[factors.length][];
    byte[][] used = new byte[factors.length][];
    int count = 0;
    for (int i = 0; i < factors.length; i++) {
      if (!isZero(from[i])) {
        usedFactors[count] = factors[i];
        used[count++] = from[i];
      }
    }
    kernel.addProducts(Arrays.copyOf(usedFactors, count), Arrays.copyOf(used, count), to);
  }

  /**
   * The nearest sound block, if the {@code suspects} and fewer other rows than the roots left over
   * explain the damage. Near that limit it can be the wrong one, so the caller checks it.
   */
  Optional<byte[][]> corrected(byte[][] block, BitSet suspects) {
    return suspects.cardinality() > roots
        ? Optional.empty()
        : errors(syndromes(block), suspects)
            .map(
                errors -> {
                  byte[][] mended = block.clone();
                  errors.forEach(
                      (row, error) -> {
                        Field.add(block[row], error);
                        mended[row] = error;
                      });
                  return mended;
                });
  }

  /** The same for each column alone, which mends a few bytes in each of very many rows. */
  Optional<byte[][]> correctedByColumn(byte[][] block, BitSet suspects) {
    if (suspects.cardinality() > roots) {
      return Optional.empty();
    }
    byte[][] syndromes = syndromes(block);
    byte[][] mended = Stream.of(block).map(byte[]::clone).toArray(byte[][]::new);
    for (int column = 0; column < block[0].length; column++) {
      int at = column;
      Optional<Map<Integer, byte[]>> errors =
          errors(
              Stream.of(syndromes).map(row -> new byte[] {row[at]}).toArray(byte[][]::new),
              suspects);
      if (errors.isEmpty()) {
        return Optional.empty();
      }
      errors.get().forEach((row, error) -> mended[row][at] = (byte) (mended[row][at] ^ error[0]));
    }
    return Optional.of(mended);
  }

  /** With its parity made anew a block has none, so only the differences in parity count. */
  private byte[][] syndromes(byte[][] block) {
    byte[][] differences = parity(block);
    byte[][] syndromes = new byte[roots][block[0].length];
    for (int row = dataRows; row < ROWS; row++) {
      Field.add(block[row], differences[row - dataRows]);
    }
    addProducts(powers, differences, syndromes);
    return syndromes;
  }

  /** By Forney's formula, on whole rows. */
  private Optional<Map<Integer, byte[]>> errors(byte[][] syndromes, BitSet suspects) {
    int[] rows = suspects.stream().toArray();
    int[] locators = product(IntStream.of(rows).map(Code::locator).toArray());
    byte[][] evaluator = new byte[roots][syndromes[0].length];
    byte[][] shifted = new byte[roots][roots];
    for (int i = 0; i < roots; i++) {
      for (int j = 0; j < Math.min(roots - i, locators.length); j++) {
        shifted[i][i + j] = (byte) locators[j];
      }
    }
    addProducts(shifted, syndromes, evaluator);
    byte[][] unexplained = Arrays.copyOfRange(evaluator, rows.length, roots);
    if (!Stream.of(unexplained).allMatch(Code::isZero)) {
      BitSet more = ErrorRows.find(unexplained);
      if (more.isEmpty() || more.intersects(suspects)) {
        return Optional.empty();
      }
      more.or(suspects);
      return errors(syndromes, more);
    }
    int[] derivative =
        IntStream.range(1, locators.length).map(i -> i % 2 == 1 ? locators[i] : 0).toArray();
    byte[][] factors = new byte[rows.length][rows.length];
    for (int j = 0; j < rows.length; j++) {
      int x = Field.inverse(locator(rows[j]));
      int factor =
          Field.times(Field.power(x, FIRST_ROOT - 1), Field.inverse(Field.evaluate(derivative, x)));
      for (int i = 0; i < rows.length; i++) {
        factors[i][j] = (byte) factor;
        factor = Field.times(factor, x);
      }
    }
    byte[][] values = new byte[rows.length][syndromes[0].length];
    addProducts(factors, evaluator, values);
    Map<Integer, byte[]> errors = new HashMap<>();
    for (int j = 0; j < rows.length; j++) {
      errors.put(rows[j], values[j]);
    }
    return Optional.of(errors);
  }

  /** The product of (1 + value x) over the values, from its constant up. */
  private static int[] product(int[] values) {
    int[] product = new int[values.length + 1];
    product[0] = 1;
    for (int value : values) {
      for (int i = values.length; i > 0; i--) {
        product[i] ^= Field.times(product[i - 1], value);
      }
    }
    return product;
  }

  static boolean isZero(byte[] row) {
    return row[0] == 0 && isUniform(row);
  }

  static boolean isUniform(byte[] row) {
    return Arrays.equals(row, 0, row.length - 1, row, 1, row.length);
  }
}
