package weft.disc.parity;

/** The one loop that coding spends its time in. */
interface Kernel {
  /** The reference, and what runs where the Vector API is missing. */
  Kernel SCALAR =
      (factor, from, to) -> {
        byte[] products = Field.products(factor);
        for (int i = 0; i < to.length; i++) {
          to[i] = (byte) (to[i] ^ products[from[i] & 0xFF]);
        }
      };

  /** Adds {@code factor} times each byte of {@code from} to that of {@code to}. */
  void addMultiple(int factor, byte[] from, byte[] to);

  /** Adds {@code factors[i][j]} times row i of {@code from} to row j of {@code to}. */
  default void addProducts(byte[][] factors, byte[][] from, byte[][] to) {
    for (int j = 0; j < to.length; j++) {
      for (int i = 0; i < from.length; i++) {
        addMultiple(factors[i][j] & 0xFF, from[i], to[j]);
      }
    }
  }

  /**
   * {@code --add-modules} would print a warning in every run, so the module is loaded on demand,
   * where the JVM exports jdk.internal.module to us.
   */
  static Kernel fastest() {
    String module = "jdk.incubator.vector";
    try {
      if (ModuleLayer.boot().findModule(module).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, module);
      }
      return VectorKernel.isAccelerated() ? new VectorKernel() : SCALAR;
    } catch (ReflectiveOperationException | LinkageError _) {
      return SCALAR;
    }
  }
}
