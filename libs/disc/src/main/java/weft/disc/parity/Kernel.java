package weft.disc.parity;

/** The one loop that coding spends its time in. */
interface Kernel {
  /** The reference, and what takes rows that are no sectors. */
  Kernel SCALAR =
      (factors, from, to) -> {
        for (int i = 0; i < from.length; i++) {
          for (int j = 0; j < to.length; j++) {
            Field.addMultiple(factors[i][j] & 0xFF, from[i], to[j]);
          }
        }
      };

  /** From 2 GiB on, the Vector API wins back the time that it takes to load and compile. */
  long SECTORS_FOR_VECTORS = 1 << 20;

  /** Adds {@code factors[i][j]} times row i of {@code from} to row j of {@code to}. */
  void addProducts(byte[][] factors, byte[][] from, byte[][] to);

  /** The one that is soonest done with an image. */
  static Kernel of(Layout layout) {
    return layout.data() < SECTORS_FOR_VECTORS ? new TableKernel() : fastest();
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
      return VectorKernel.isAccelerated() ? new VectorKernel() : new TableKernel();
    } catch (ReflectiveOperationException | LinkageError _) {
      return new TableKernel();
    }
  }
}
