package weft.cli.options;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import weft.protocol.history.Dates;

/** The {@code --timezone} option. */
public final class ZoneOption {
  public static final String HELP =
      "The zone of the s-files' dates, such as America/Los_Angeles. By default, this machine's.";

  private ZoneOption() {}

  public static ZoneId named(@Nullable String text) {
    return text == null ? ZoneId.systemDefault() : Dates.zoneNamed(text);
  }
}
