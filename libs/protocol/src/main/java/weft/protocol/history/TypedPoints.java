package weft.protocol.history;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import weft.model.Changeset;
import weft.model.RefName;

/** Turns a point in the history, as people type it, into the spelling of {@link Position}. */
public final class TypedPoints {
  private static final Pattern NAME_OR_NUMBER =
      Pattern.compile("(?!\\d{4}[-/]\\d\\d?[-/]\\d)[\\w./-]+");

  private TypedPoints() {}

  /** A date means its last moment. It is on {@code current} unless a branch is named. */
  public static String end(String text, RefName current, Supplier<ZoneId> zone) {
    return translate(text, current, zone, Dates.Span::last);
  }

  /** A date means the moment before it began. */
  public static String start(String text, RefName current, Supplier<ZoneId> zone) {
    return translate(text, current, zone, span -> span.first().minusMillis(1));
  }

  private static String translate(
      String text, RefName current, Supplier<ZoneId> zone, Function<Dates.Span, Instant> moment) {
    int split = text.indexOf('@');
    String point = text.substring(split + 1).strip();
    if (split < 0
        ? NAME_OR_NUMBER.matcher(point).matches()
        : point.matches("\\d+") || Changeset.Source.isRevision(point)) {
      return text.strip();
    }
    return (split <= 0 ? current.value() : text.substring(0, split))
        + "@"
        + moment.apply(Dates.parse(point, Clock.system(zone.get())));
  }
}
