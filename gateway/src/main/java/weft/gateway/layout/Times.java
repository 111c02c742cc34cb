package weft.gateway.layout;

import io.quarkus.qute.TemplateExtension;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** Pages give every time in UTC. */
@TemplateExtension
public final class Times {
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm").withZone(ZoneOffset.UTC);

  private Times() {}

  public static String utc(Instant time) {
    return MINUTE.format(time);
  }
}
