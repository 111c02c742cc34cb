package weft.protocol.history;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import weft.protocol.Problem;

/** Dates as people type them. */
public final class Dates {
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(?:(?<=\\d)[T_]|\\s|^)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?(?:\\s*([AP])M\\b)?");
  private static final Pattern ZONE =
      Pattern.compile(
          "(?i)\\s*((?:UTC|GMT)?[+-]\\d\\d?(?::?\\d\\d)?|[A-Z][A-Z_]*(?:/[\\w+-]+)*)(?=[\\s,]|$)");
  private static final Pattern ZONE_AT_END =
      Pattern.compile("(?i)\\s(UTC|GMT|Z|[+-]\\d\\d:?\\d\\d|[A-Z]+(?:/[A-Z_-]+)+)$");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})(?:[-/.](\\d\\d?)[-/.](\\d\\d?)|(\\d\\d)(\\d\\d))");
  private static final Pattern YEAR_LAST = Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4})");
  private static final int MONTHS = 12;

  private Dates() {}

  /** The day, minute or second that a text names. */
  public record Span(Instant first, Instant last) {}

  /** The clock gives today, and the zone unless the text names one. */
  public static Span parse(String text, Clock clock) {
    try {
      return read(text.strip(), clock);
    } catch (DateTimeException e) {
      throw Problem.Kind.INVALID.because(
          "'" + text + "' is not a date",
          "write it like 2026-01-31, 2026-01-31 14:30 or 2026-01-31T14:30:00+01:00");
    }
  }

  /** In any letter case. */
  public static ZoneId zoneNamed(String text) {
    try {
      return ZoneId.of(
          ZoneId.getAvailableZoneIds().stream()
              .filter(text::equalsIgnoreCase)
              .findFirst()
              .orElse(text));
    } catch (DateTimeException e) {
      throw Problem.Kind.INVALID.because(
          "'" + text + "' is not a time zone",
          "use a name such as Europe/Berlin or UTC, or an offset such as -08:00");
    }
  }

  private static Span read(String text, Clock clock) {
    if (text.equalsIgnoreCase("now")) {
      return new Span(clock.instant(), clock.instant());
    }
    Matcher time = TIME.matcher(text);
    if (!time.find()) {
      Matcher named = ZONE_AT_END.matcher(text);
      boolean hasZone = named.find();
      ZoneId zone = hasZone ? zone(named.group(1), clock) : clock.getZone();
      return span(
          day(hasZone ? text.substring(0, named.start()) : text, clock.withZone(zone))
              .atStartOfDay(zone),
          Period.ofDays(1));
    }
    Matcher named = ZONE.matcher(text).region(time.end(), text.length());
    boolean hasZone = named.lookingAt();
    ZoneId zone = hasZone ? zone(named.group(1), clock) : clock.getZone();
    LocalDate day =
        day(
            text.substring(0, time.start())
                + " "
                + text.substring(hasZone ? named.end() : time.end()),
            clock.withZone(zone));
    int hour = Integer.parseInt(time.group(1));
    if (time.group(5) != null) {
      hour =
          ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(hour) % 12
              + (time.group(5).equalsIgnoreCase("P") ? 12 : 0);
    }
    ZonedDateTime start =
        day.atTime(
                hour,
                Integer.parseInt(time.group(2)),
                Integer.parseInt(requireNonNullElse(time.group(3), "0")))
            .atZone(zone);
    if (time.group(4) != null) {
      Instant exact = start.toInstant().plus(Duration.parse("PT0." + time.group(4) + "S"));
      return new Span(exact, exact);
    }
    return span(start, time.group(3) == null ? Duration.ofMinutes(1) : Duration.ofSeconds(1));
  }

  private static Span span(ZonedDateTime start, TemporalAmount length) {
    return new Span(start.toInstant(), start.plus(length).toInstant().minusNanos(1000));
  }

  /** An abbreviation such as CST names several zones, so only this machine's own count. */
  private static ZoneId zone(String name, Clock clock) {
    TimeZone local = TimeZone.getTimeZone(clock.getZone());
    boolean isLocal =
        Stream.of(false, true)
            .anyMatch(
                summer ->
                    local.getDisplayName(summer, TimeZone.SHORT, Locale.US).equalsIgnoreCase(name));
    return isLocal ? clock.getZone() : zoneNamed(name.toUpperCase(Locale.ROOT));
  }

  private static LocalDate day(String spelt, Clock clock) {
    String text = spelt.strip().toLowerCase(Locale.ROOT).replaceFirst(",$", "");
    Matcher yearFirst = YEAR_FIRST.matcher(text);
    if (yearFirst.matches()) {
      int month = yearFirst.group(2) == null ? 4 : 2;
      return LocalDate.of(
          number(yearFirst, 1), number(yearFirst, month), number(yearFirst, month + 1));
    }
    Matcher yearLast = YEAR_LAST.matcher(text);
    if (yearLast.matches()) {
      int first = number(yearLast, 1);
      int second = number(yearLast, 3);
      boolean dayFirst = first > MONTHS || yearLast.group(2).equals(".");
      if (!dayFirst && second <= MONTHS && first != second) {
        throw Problem.Kind.INVALID.because(
            "'" + text + "' may have the day or the month first", "write it like 2026-01-31");
      }
      return LocalDate.of(
          number(yearLast, 4), dayFirst ? second : first, dayFirst ? first : second);
    }
    return switch (text) {
      case "", "today" -> spelt.isEmpty() ? inWords(text) : LocalDate.now(clock);
      case "yesterday" -> LocalDate.now(clock).minusDays(1);
      default -> inWords(text);
    };
  }

  /** A day, a month's name and a year, in any order, and perhaps a weekday. */
  private static LocalDate inWords(String text) {
    List<String> words =
        Pattern.compile("[\\s,./-]+")
            .splitAsStream(text)
            .filter(
                word ->
                    !word.isEmpty()
                        && Stream.of(DayOfWeek.values()).noneMatch(day -> abbreviates(word, day)))
            .toList();
    Optional<Month> month =
        Stream.of(Month.values())
            .filter(each -> words.stream().anyMatch(word -> abbreviates(word, each)))
            .findFirst();
    Optional<String> year = words.stream().filter(word -> word.matches("\\d{4}")).findFirst();
    Optional<String> day =
        words.stream().filter(word -> word.matches("\\d\\d?(st|nd|rd|th)?")).findFirst();
    if (words.size() != 3 || month.isEmpty() || year.isEmpty() || day.isEmpty()) {
      throw new DateTimeException(text);
    }
    return LocalDate.of(
        Integer.parseInt(year.get()),
        month.get(),
        Integer.parseInt(day.get().replaceAll("\\D", "")));
  }

  private static boolean abbreviates(String word, Enum<?> name) {
    return word.length() >= 3 && name.name().toLowerCase(Locale.ROOT).startsWith(word);
  }

  private static int number(Matcher matcher, int group) {
    return Integer.parseInt(matcher.group(group));
  }
}
