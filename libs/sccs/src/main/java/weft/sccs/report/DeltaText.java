package weft.sccs.report;

import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.sccs.Delta;

/** The fields of a delta, as both prs and prt spell them. */
final class DeltaText {
  private DeltaText() {}

  static String date(Delta delta) {
    LocalDateTime time = delta.localTime();
    return twoDigits(time.getYear())
        + "/"
        + twoDigits(time.getMonthValue())
        + "/"
        + twoDigits(time.getDayOfMonth());
  }

  static String time(Delta delta) {
    LocalDateTime time = delta.localTime();
    return twoDigits(time.getHour())
        + ":"
        + twoDigits(time.getMinute())
        + ":"
        + twoDigits(time.getSecond());
  }

  static String twoDigits(int number) {
    return "" + number / 10 % 10 + number % 10;
  }

  static String statistics(Delta delta) {
    return count(delta, 0) + "/" + count(delta, 1) + "/" + count(delta, 2);
  }

  /** Five digits, capped as POSIX says. Junk is shown as the file has it. */
  static String count(Delta delta, int field) {
    String[] counts = delta.statistics().split("/", 3);
    String count = field < counts.length ? counts[field] : "";
    if (count.length() == 5 || !count.matches("\\d+")) {
      return count;
    }
    String digits = count.replaceFirst("^0+", "");
    return digits.length() > 5 ? "99999" : "0".repeat(5 - digits.length()) + digits;
  }

  static String serials(Stream<Integer> serials) {
    return serials.map(String::valueOf).collect(Collectors.joining(" "));
  }

  /** A line with a space and no more is an empty MR; a bare line is none. */
  static List<String> mrs(Delta delta) {
    return delta.lines('m').stream()
        .filter(line -> !line.isEmpty())
        .map(line -> line.substring(1))
        .toList();
  }

  /** Classic tools show BitKeeper's metadata too, less the letter that stands in for the space. */
  static List<String> comments(Delta delta) {
    return delta.lines('c').stream()
        .map(line -> line.isEmpty() ? line : line.substring(1))
        .toList();
  }
}
