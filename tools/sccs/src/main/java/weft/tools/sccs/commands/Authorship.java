package weft.tools.sccs.commands;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.sccs.format.Commentary;
import weft.sccs.format.Cutoff;
import weft.sccs.format.SccsException;
import weft.tools.sccs.invocation.ExtendedOptions;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;

/** Who made a new delta and when, where {@code -o}, {@code -q} or {@code -X} says so. */
record Authorship(
    ZoneId zone, @Nullable String user, @Nullable ZonedDateTime date, boolean asFile) {
  static Authorship of(Invocation call, Options options, ExtendedOptions extended)
      throws SccsException {
    ZoneId zone = call.clock().getZone();
    String user = extended.value("user=").orElse(null);
    if (user != null && !user.matches("[^\\x00-\\x1f]+")) {
      throw new SccsException("cm2", "-Xuser needs a name on one line");
    }
    String date = extended.value("date=").orElse(null);
    return new Authorship(
        zone,
        user == null ? null : user.replace(' ', '_'),
        date == null ? null : parse(date, zone),
        options.has('o') || options.has('q'));
  }

  /** A cut-off, which may go on with a fraction and an offset after its seconds. */
  private static ZonedDateTime parse(String text, ZoneId zone) throws SccsException {
    Matcher parts =
        Pattern.compile("(.*?(?::\\d\\d|\\d{6}))(?:\\.(\\d{1,9}))?([+-]\\d{4})?").matcher(text);
    if (!parts.matches()) {
      return Cutoff.parse(text).withNano(0).atZone(zone);
    }
    try {
      // A cut-off has no year of four digits unless a separator follows.
      return Cutoff.parse(parts.group(1).replaceFirst("^(\\d{4})(\\d{10})\\z", "$1/$2"))
          .withNano(
              parts.group(2) == null
                  ? 0
                  : Integer.parseInt((parts.group(2) + "00000000").substring(0, 9)))
          .atZone(parts.group(3) == null ? zone : ZoneOffset.of(parts.group(3)));
    } catch (DateTimeException _) {
      throw new SccsException("cm2", parts.group(3) + " is no zone");
    }
  }

  /** Only v6 records a zone, so the others get the local time. */
  Commentary of(Commentary given, Path content, boolean v6) throws IOException {
    ZonedDateTime time = given.time().withNano(0);
    if (date != null) {
      time = v6 ? date : date.withZoneSameInstant(zone);
    } else if (asFile) {
      time = Files.getLastModifiedTime(content).toInstant().atZone(zone).withNano(0);
    }
    if (!v6 && time.getYear() < 1969) {
      throw new SccsException("cm2", "a v4 s-file cannot hold a date before 1969");
    }
    return new Commentary(user == null ? given.login() : user, time, given.mrs(), given.comment());
  }
}
