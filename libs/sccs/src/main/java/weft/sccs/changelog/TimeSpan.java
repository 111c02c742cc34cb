package weft.sccs.changelog;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.sccs.format.SccsException;

/** A length of time as {@code maxdelta=} takes it: 90, or 3h10m. */
public final class TimeSpan {
  private static final Pattern PART = Pattern.compile("(\\d{1,10})([smhdwy]|\\z)");

  private TimeSpan() {}

  public static Duration parse(String text) throws SccsException {
    Matcher part = PART.matcher(text.toLowerCase(Locale.ROOT));
    Duration span = Duration.ZERO;
    int at = 0;
    do {
      if (text.length() > 100 || !part.region(at, text.length()).lookingAt()) {
        throw new SccsException("lg2", "\"" + text + "\" is not a length of time");
      }
      long amount = Long.parseLong(part.group(1));
      span =
          switch (part.group(2)) {
            case "m" -> span.plusMinutes(amount);
            case "h" -> span.plusHours(amount);
            case "d" -> span.plusDays(amount);
            case "w" -> span.plusDays(7 * amount);
            case "y" -> span.plusDays(365 * amount);
            default -> span.plusSeconds(amount);
          };
      at = part.end();
    } while (at < text.length());
    return span;
  }
}
