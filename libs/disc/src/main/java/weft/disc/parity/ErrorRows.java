package weft.disc.parity;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds wrong rows that no checksum points to. Damage takes whole sectors, so all columns have the
 * same error locator. Solving for it in all of them together finds almost as many rows as there are
 * syndromes, where one column finds half as many.
 */
final class ErrorRows {
  private ErrorRows() {}

  /** Empty if there are too many. */
  static BitSet find(byte[][] syndromes) {
    int length = syndromes.length;
    Basis columns = new Basis();
    for (int at = 0; at < syndromes[0].length && columns.vectors.size() < length; at++) {
      byte[] column = new byte[length];
      for (int i = 0; i < length; i++) {
        column[i] = syndromes[i][at];
      }
      columns.add(column);
    }
    int rank = columns.vectors.size();
    for (int count = rank; count <= rank * (length - count); count++) {
      Optional<int[]> recurrence = recurrence(columns.vectors.values(), count);
      if (recurrence.isPresent()) {
        BitSet rows = new BitSet();
        IntStream.range(0, Code.ROWS)
            .filter(row -> Field.evaluate(recurrence.get(), Code.locator(row)) == 0)
            .forEach(rows::set);
        return rows.cardinality() == count ? rows : new BitSet();
      }
    }
    return new BitSet();
  }

  /** The one polynomial of that degree whose coefficients cancel every stretch of every column. */
  private static Optional<int[]> recurrence(Collection<byte[]> columns, int degree) {
    Basis equations = new Basis();
    for (byte[] column : columns) {
      for (int start = 0; start + degree < column.length; start++) {
        equations.add(Arrays.copyOfRange(column, start, start + degree + 1));
        if (equations.vectors.containsKey(degree)) {
          return Optional.empty();
        }
      }
    }
    int[] polynomial = new int[degree + 1];
    polynomial[degree] = 1;
    equations
        .vectors
        .reversed()
        .forEach(
            (lead, equation) -> {
              for (int i = lead + 1; i <= degree; i++) {
                polynomial[lead] ^= Field.times(equation[i] & 0xFF, polynomial[i]);
              }
            });
    return equations.vectors.size() == degree ? Optional.of(polynomial) : Optional.empty();
  }

  /** Vectors in echelon form, by the place of their leading 1. */
  private static final class Basis {
    final NavigableMap<Integer, byte[]> vectors = new TreeMap<>();

    void add(byte[] vector) {
      for (int lead = 0; lead < vector.length; lead++) {
        int factor = vector[lead] & 0xFF;
        if (factor == 0) {
          continue;
        }
        byte[] known = vectors.get(lead);
        if (known == null) {
          byte[] scaled = new byte[vector.length];
          Field.addMultiple(Field.inverse(factor), vector, scaled);
          vectors.put(lead, scaled);
          return;
        }
        Field.addMultiple(factor, known, vector);
      }
    }
  }
}
