package weft.scsi.host;

import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a device is on its host: bus, target and LUN. */
public record ScsiAddress(int bus, int target, int lun) implements Comparable<ScsiAddress> {
  private static final Pattern FORM = Pattern.compile("(?:(\\d{1,4}),)?(\\d{1,4}),(\\d{1,4})");

  /** Without a bus, it is on bus 0. */
  public static Optional<ScsiAddress> parse(String text) {
    Matcher parts = FORM.matcher(text);
    return parts.matches()
        ? Optional.of(
            new ScsiAddress(
                parts.group(1) == null ? 0 : Integer.parseInt(parts.group(1)),
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(3))))
        : Optional.empty();
  }

  @Override
  public int compareTo(ScsiAddress other) {
    return Comparator.comparingInt(ScsiAddress::bus)
        .thenComparingInt(ScsiAddress::target)
        .thenComparingInt(ScsiAddress::lun)
        .compare(this, other);
  }

  @Override
  public String toString() {
    return bus + "," + target + "," + lun;
  }
}
