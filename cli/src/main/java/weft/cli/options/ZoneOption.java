package weft.cli.options;

import java.time.DateTimeException;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;

/** The {@code --timezone} option. */
public final class ZoneOption {
  public static final String HELP =
      "The zone of the s-files' dates, such as America/Los_Angeles. By default, this machine's.";

  private ZoneOption() {}

  public static ZoneId named(@Nullable String text) {
    try {
      return text == null
          ? ZoneId.systemDefault()
          : ZoneId.of(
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
}
