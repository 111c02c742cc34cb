package weft.sccs.format;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import weft.sccs.bytes.Bytes;

/**
 * When a delta was made.
 *
 * @param offset only v6 records one
 * @param wellFormed false for a vendor's spelling of the year, or a field that is out of range
 */
public record Timestamp(LocalDateTime local, @Nullable ZoneOffset offset, boolean wellFormed) {
  private static final int PIVOT = 69;

  Instant instant(ZoneId zoneIfNoOffset) {
    return local.atZone(offset == null ? zoneIfNoOffset : offset).toInstant();
  }

  /** Compares as if both were in one zone, unless they name theirs. */
  boolean isBefore(Timestamp other) {
    return (offset == null && other.offset == null)
        ? local.isBefore(other.local)
        : instant(ZoneOffset.UTC).isBefore(other.instant(ZoneOffset.UTC));
  }

  public static String format(LocalDateTime time) {
    int year = time.getYear();
    return String.join(
            "/",
            Bytes.padded(year < 2000 + PIVOT ? year % 100 : year, 2),
            Bytes.padded(time.getMonthValue(), 2),
            Bytes.padded(time.getDayOfMonth(), 2))
        + " "
        + String.join(
            ":",
            Bytes.padded(time.getHour(), 2),
            Bytes.padded(time.getMinute(), 2),
            Bytes.padded(time.getSecond(), 2));
  }

  /** Reads {@code yy/mm/dd} and {@code hh:mm:ss[.fraction][+hhmm]}, or returns null. */
  public static @Nullable Timestamp parse(String date, String time) {
    if (isThreePairs(date, '/') && isThreePairs(time, ':')) {
      int year = pair(date, 0);
      return of(
          year + (year < PIVOT ? 2000 : 1900),
          pair(date, 3),
          pair(date, 6),
          pair(time, 0),
          pair(time, 3),
          pair(time, 6),
          0,
          null,
          true);
    }
    int zoneAt = Math.max(time.indexOf('+'), time.indexOf('-'));
    String clock = zoneAt < 0 ? time : time.substring(0, zoneAt);
    ZoneOffset offset = zoneAt < 0 ? null : offset(time.substring(zoneAt));
    int dot = clock.indexOf('.');
    int nanos = dot < 0 ? 0 : nanos(clock.substring(dot + 1));
    String[] ymd = date.split("/", -1);
    String[] hms = (dot < 0 ? clock : clock.substring(0, dot)).split(":", -1);
    if (ymd.length != 3 || hms.length != 3 || (zoneAt >= 0 && offset == null)) {
      return null;
    }
    int year = year(ymd[0]);
    int month = field(ymd[1]);
    int day = field(ymd[2]);
    int hour = field(hms[0]);
    int minute = field(hms[1]);
    int second = field(hms[2]);
    if ((year | month | day | hour | minute | second | nanos) < 0) {
      return null;
    }
    boolean plainYear = ymd[0].length() != 3 && Bytes.number(ymd[0]) >= 0;
    return of(year, month, day, hour, minute, second, nanos, offset, plainYear);
  }

  /** The usual spelling, which needs no splitting. */
  private static boolean isThreePairs(String text, char separator) {
    return text.length() == 8
        && text.charAt(2) == separator
        && text.charAt(5) == separator
        && (pair(text, 0) | pair(text, 3) | pair(text, 6)) >= 0;
  }

  private static int pair(String text, int at) {
    return Bytes.number(text, at, at + 2);
  }

  private static Timestamp of(
      int year,
      int month,
      int day,
      int hour,
      int minute,
      int second,
      int nanos,
      @Nullable ZoneOffset offset,
      boolean plainYear) {
    boolean inRange =
        month >= 1
            && month <= 12
            && day >= 1
            && day <= Month.of(month).length(isLeap(year))
            && hour < 24
            && minute < 60
            && second < 60;
    if (inRange) {
      return new Timestamp(
          LocalDateTime.of(year, month, day, hour, minute, second, nanos), offset, plainYear);
    }
    // As mktime does, carry what is too large into the next field.
    LocalDateTime carried =
        LocalDateTime.of(year, 1, 1, 0, 0, 0, nanos)
            .plusMonths(month - 1L)
            .plusDays(day - 1L)
            .plusSeconds(hour * 3600L + minute * 60L + second);
    return new Timestamp(carried, offset, false);
  }

  /** The JDK's own test first sets up its date formats. */
  private static boolean isLeap(int year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  }

  private static int field(String text) {
    return text.length() <= 2 ? Bytes.number(text) : -1;
  }

  private static int year(String text) {
    // Some vendors let the tens digit run on past 9, so that 2000 is ":0" and 2010 is ";0".
    if (text.length() == 2 && text.charAt(0) > '9' && text.charAt(0) <= '@') {
      int units = Bytes.number(text, 1, 2);
      return units < 0 ? -1 : 1900 + (text.charAt(0) - '0') * 10 + units;
    }
    int year = text.length() <= 4 ? Bytes.number(text) : -1;
    if (year < 0 || text.length() == 4) {
      return year;
    }
    return year < PIVOT ? 2000 + year : 1900 + year;
  }

  private static int nanos(String fraction) {
    return fraction.isEmpty() || fraction.length() > 9
        ? -1
        : Bytes.number(fraction + "0".repeat(9 - fraction.length()));
  }

  private static @Nullable ZoneOffset offset(String text) {
    int hhmm = text.length() == 5 ? Bytes.number(text, 1, 5) : -1;
    if (hhmm < 0 || hhmm > 1800 || hhmm % 100 >= 60) {
      return null;
    }
    int sign = text.charAt(0) == '-' ? -1 : 1;
    return ZoneOffset.ofHoursMinutes(sign * (hhmm / 100), sign * (hhmm % 100));
  }
}
