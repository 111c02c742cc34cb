package weft.sccs.report;

import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.sccs.format.Delta;

/** The fields of a delta, as both prs and prt spell them. */
final class DeltaText {
  private DeltaText() {}

  /** The type, SID, date, time, user and serials. */
  static void appendSummary(Delta delta, StringBuilder text) {
    text.append(delta.type()).append(' ').append(delta.sid()).append(' ');
    text.append(date(delta)).append(' ').append(time(delta)).append(' ').append(delta.login());
    text.append(' ').append(delta.serial()).append(' ').append(delta.predecessor());
  }

  static String date(Delta delta) {
    LocalDateTime time = delta.localTime();
    return three(time.getYear(), time.getMonthValue(), time.getDayOfMonth(), '/');
  }

  static String time(Delta delta) {
    LocalDateTime time = delta.localTime();
    return three(time.getHour(), time.getMinute(), time.getSecond(), ':');
  }

  private static String three(int a, int b, int c, char between) {
    return new String(
        new char[] {
          digit(a / 10),
          digit(a),
          between,
          digit(b / 10),
          digit(b),
          between,
          digit(c / 10),
          digit(c)
        });
  }

  private static char digit(int number) {
    return (char) ('0' + number % 10);
  }

  static String twoDigits(int number) {
    return "" + number / 10 % 10 + number % 10;
  }

  static String statistics(Delta delta) {
    String written = delta.statistics();
    if (written.length() == 17 && written.indexOf('/') == 5 && written.indexOf('/', 6) == 11) {
      return written;
    }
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
    List<String> lines = delta.lines('m');
    lines.removeIf(String::isEmpty);
    return withoutFirstChars(lines);
  }

  /** Classic tools show BitKeeper's metadata too, less the letter that stands in for the space. */
  static List<String> comments(Delta delta) {
    return withoutFirstChars(delta.lines('c'));
  }

  private static List<String> withoutFirstChars(List<String> lines) {
    lines.replaceAll(line -> line.isEmpty() ? line : line.substring(1));
    return lines;
  }
}
