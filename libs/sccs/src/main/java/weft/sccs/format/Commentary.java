package weft.sccs.format;

import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import weft.model.Sid;

/** Who changes a history, when and why. All text is byte strings, and the comment is its lines. */
public record Commentary(String login, ZonedDateTime time, List<String> mrs, List<String> comment) {
  /** The date and time as a v4 s-file and a p-file spell them. */
  public static String stamp(LocalDateTime time) {
    return Timestamp.format(time);
  }

  /** The entry of a delta table. {@code lists} and {@code metadata} are whole lines. */
  public String entry(
      boolean v6,
      Sid sid,
      int serial,
      int predecessor,
      LineCounts counts,
      String lists,
      String metadata) {
    String when =
        v6
            ? DateTimeFormatter.ofPattern(
                    time.getNano() == 0
                        ? "uuuu/MM/dd HH:mm:ssxx"
                        : "uuuu/MM/dd HH:mm:ss.SSSSSSSSSxx",
                    Locale.ROOT)
                .format(time)
            : stamp(time.toLocalDateTime());
    return "\1s "
        + counts.inTable()
        + "\n\1d D "
        + sid
        + " "
        + when
        + " "
        + login
        + " "
        + serial
        + " "
        + predecessor
        + "\n"
        + lists
        + lines('m', mrs)
        + metadata
        + lines('c', comment)
        + "\1e\n";
  }

  public static String lines(char key, List<String> values) {
    return values.stream()
        .map(value -> "\1" + key + " " + value + "\n")
        .collect(Collectors.joining());
  }
}
