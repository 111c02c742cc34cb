package weft.gateway.layout;

import io.quarkus.qute.RawString;
import io.quarkus.qute.TemplateExtension;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.regex.Pattern;

/** Pages give every time in UTC, in an element that a script turns to the reader's zone. */
@TemplateExtension
public final class Times {
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm 'UTC'").withZone(ZoneOffset.UTC);
  private static final Pattern IN_TEXT =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d) (\\d\\d:\\d\\d) UTC");

  private Times() {}

  public static String utc(Instant time) {
    return MINUTE.format(time);
  }

  public static RawString local(Instant time) {
    return withTimes(utc(time));
  }

  /** For a sentence that has times in it. */
  public static RawString withTimes(String text) {
    String escaped =
        text.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;");
    return new RawString(
        IN_TEXT.matcher(escaped).replaceAll("<time datetime=\"$1T$2Z\">$0</time>"));
  }
}
