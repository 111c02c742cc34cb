package weft.cli.context;

import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Words for amounts of bytes, and for work on them. */
public final class Sizes {
  private static final List<String> UNITS = List.of("kB", "MB", "GB", "TB", "PB");

  private Sizes() {}

  /** In powers of a thousand. */
  public static String of(long bytes) {
    if (bytes < 1000) {
      return bytes + " B";
    }
    double amount = bytes / 1000.0;
    int unit = 0;
    for (; amount >= 999.95 && unit < UNITS.size() - 1; unit++) {
      amount /= 1000;
    }
    return String.format(Locale.ROOT, "%.1f %s", amount, UNITS.get(unit));
  }

  /** The bytes so far, the speed and the time left. */
  public static String progress(long done, long total, Duration elapsed) {
    String bytes = of(done) + " of " + of(total);
    if (done == 0 || !elapsed.isPositive()) {
      return bytes;
    }
    double perSecond = done * 1e9 / elapsed.toNanos();
    long left = (long) Math.ceil((total - done) / perSecond);
    return bytes
        + ", "
        + of((long) perSecond)
        + "/s, "
        + (left < 120 ? left + " s" : Math.ceilDiv(left, 60) + " min")
        + " left";
  }
}
