package weft.disc.parity;

/** Arithmetic on bytes, modulo x^8 + x^7 + x^2 + x + 1. Adding is exclusive or. */
final class Field {
  static final int ORDER = 255;

  private static final int POLYNOMIAL = 0x187;
  private static final int[] POWERS = new int[ORDER];
  private static final int[] LOGARITHMS = new int[ORDER + 1];
  private static final byte[][] PRODUCTS = new byte[ORDER + 1][ORDER + 1];

  static {
    int value = 1;
    for (int exponent = 0; exponent < ORDER; exponent++) {
      POWERS[exponent] = value;
      LOGARITHMS[value] = exponent;
      value = (value << 1) ^ (value < 0x80 ? 0 : POLYNOMIAL);
    }
    for (int a = 1; a <= ORDER; a++) {
      for (int b = 1; b <= ORDER; b++) {
        PRODUCTS[a][b] = (byte) POWERS[(LOGARITHMS[a] + LOGARITHMS[b]) % ORDER];
      }
    }
  }

  private Field() {}

  static int times(int a, int b) {
    return PRODUCTS[a][b] & 0xFF;
  }

  /** {@code base} is not zero. */
  static int power(int base, int exponent) {
    return POWERS[Math.floorMod(LOGARITHMS[base] * exponent, ORDER)];
  }

  static int inverse(int value) {
    return power(value, -1);
  }

  /** Adds {@code factor} times each byte of {@code from} to that of {@code to}. */
  static void addMultiple(int factor, byte[] from, byte[] to) {
    byte[] products = PRODUCTS[factor];
    for (int i = 0; i < to.length; i++) {
      to[i] = (byte) (to[i] ^ products[from[i] & 0xFF]);
    }
  }

  static void add(byte[] from, byte[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] = (byte) (to[i] ^ from[i]);
    }
  }

  /** A polynomial's value, where its coefficients start with the constant. */
  static int evaluate(int[] polynomial, int x) {
    int value = 0;
    for (int i = polynomial.length - 1; i >= 0; i--) {
      value = times(value, x) ^ polynomial[i];
    }
    return value;
  }
}
