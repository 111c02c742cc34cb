package weft.scsi.cd;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * A data sector's two Reed-Solomon codes: P over columns and Q over diagonals, with two parity
 * bytes each.
 */
final class SectorParity {
  private static final int START = 12;
  private static final int ROUNDS = 10;
  private static final int[] POWER =
      IntStream.iterate(1, SectorParity::doubled).limit(255).toArray();
  private static final int[] LOG = new int[256];

  /** Each code word's places in the sector, with the parity last; P first, since Q covers it. */
  private static final List<int[]> WORDS = new ArrayList<>();

  static {
    for (int exponent = 0; exponent < POWER.length; exponent++) {
      LOG[POWER[exponent]] = exponent;
    }
    IntStream.range(0, 86)
        .forEach(
            column ->
                WORDS.add(IntStream.range(0, 26).map(row -> START + column + 86 * row).toArray()));
    IntStream.range(0, 52)
        .forEach(
            diagonal ->
                WORDS.add(
                    IntStream.range(0, 45)
                        .map(
                            n ->
                                START
                                    + (n < 43
                                        ? (diagonal / 2 * 86 + diagonal % 2 + 88 * n) % 2236
                                        : 2236 + 52 * (n - 43) + diagonal))
                        .toArray()));
  }

  private SectorParity() {}

  static void add(byte[] sector) {
    for (int[] word : WORDS) {
      int first = word[word.length - 2];
      int second = word[word.length - 1];
      sector[first] = 0;
      sector[second] = 0;
      int syndromes = syndromes(sector, word);
      int both = (syndromes ^ syndromes >> 8) & 0xFF;
      int parity = both == 0 ? 0 : POWER[(LOG[both] + 255 - LOG[3]) % 255];
      sector[first] = (byte) parity;
      sector[second] = (byte) (parity ^ syndromes);
    }
  }

  /** Each word mends one byte, which may let a crossing word mend another. */
  static boolean correct(byte[] sector, BooleanSupplier isSound) {
    for (int round = 0; round < ROUNDS && !isSound.getAsBoolean(); round++) {
      for (int[] word : WORDS) {
        int syndromes = syndromes(sector, word);
        int error = syndromes & 0xFF;
        int fromEnd = (LOG[syndromes >> 8] + 255 - LOG[error]) % 255;
        if (error != 0 && syndromes >> 8 != 0 && fromEnd < word.length) {
          sector[word[word.length - 1 - fromEnd]] ^= (byte) error;
        }
      }
    }
    return isSound.getAsBoolean();
  }

  /** The plain sum in the low byte, and the weighted one above it. */
  private static int syndromes(byte[] sector, int[] word) {
    int sum = 0;
    int weighted = 0;
    for (int at : word) {
      sum ^= sector[at] & 0xFF;
      weighted = doubled(weighted) ^ (sector[at] & 0xFF);
    }
    return weighted << 8 | sum;
  }

  private static int doubled(int value) {
    return value << 1 ^ (value >> 7) * 0x11D;
  }
}
