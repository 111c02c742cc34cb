package weft.sccs.edit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.sccs.ManyRevisions;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.Commentary;
import weft.sccs.format.Delta;
import weft.sccs.format.Header;
import weft.sccs.format.SccsException;
import weft.sccs.weave.Weave;

/**
 * Converts an s-file between v4 and v6. The weave stays as it is, and every revision is checked.
 */
public final class VersionChange {
  /** What comes before the date and time of a ^Ad line, and those two. */
  private static final Pattern DATED =
      Pattern.compile("\n\1d ?([^ ]+ [^ ]+) ([^ ]+ [^ ]+) ([^\n]*)\n");

  private static final Pattern KEPT_DATE =
      Pattern.compile("(?<=\n)\1c_d [^ ]+ [^ ]+ ([^ ]+ [^ ]+) [^\n]*\n");

  private VersionChange() {}

  /**
   * Dates are taken to be in the zone of {@code now}, unless an earlier conversion has kept theirs.
   */
  public static void toV6(SFile file, ZonedDateTime now, Optional<String> path, Path out)
      throws IOException {
    if (file.header().bitKeeper()) {
      throw new SccsException("cm11", "BitKeeper wrote it, and v6 has no place for its marks");
    }
    List<Delta> summed = file.isEncoded() ? List.of() : file.revisions();
    Map<Delta, V6.Sum> sums = new HashMap<>();
    summed.forEach(delta -> sums.put(delta, new V6.Sum()));
    ManyRevisions.extract(
        file, summed, summed.stream().map(delta -> requireNonNull(sums.get(delta))).toList());
    for (Delta delta : file.isEncoded() ? file.revisions() : List.<Delta>of()) {
      sums.put(delta, RevisionSums.of(file, delta));
    }
    Settings settings = Settings.of(file);
    if (path.isPresent()) {
      settings.addMetadata('p', path.get());
    }
    settings.addMetadata('r', V6.random(now.toInstant()));
    Rewrite.copy(
        file,
        V6.START,
        delta -> v6Entry(delta, now.getZone(), sums.get(delta)),
        settings,
        Set.of(),
        out);
    requireSame(file, out);
  }

  private static String v6Entry(Delta delta, ZoneId zone, V6.@Nullable Sum sum) {
    Matcher kept = KEPT_DATE.matcher(delta.entry());
    String date =
        kept.find()
            ? kept.group(1)
            : DateTimeFormatter.ofPattern("uuuu/MM/dd HH:mm:ssxx", Locale.ROOT)
                .format(delta.localTime().atOffset(zone.getRules().getOffset(delta.localTime())));
    String entry = redated(kept.replaceFirst(""), date).replace("\n\1c_S ", "\n\1S ");
    return sum == null || entry.contains("\n\1S s ") ? entry : beforeComment(entry, sum.line());
  }

  /** With {@code keeping}, what only v6 has becomes comments that {@link #toV6} reads. */
  public static void toV4(SFile file, ZoneId zone, boolean keeping, Path out) throws IOException {
    Settings settings = Settings.of(file);
    if (!keeping) {
      settings.removeMetadata();
    }
    Rewrite.copy(
        file,
        Header.FirstLine.V4.prefix(),
        delta -> v4Entry(delta, zone, keeping),
        settings,
        Set.of(),
        out);
    try (Weave weave = file.openWeave()) {
      while (weave.next()) {
        if (weave.isText() && weave.bytes()[weave.rawStart()] == Bytes.CONTROL) {
          throw cannotHold();
        }
      }
      if (!weave.isPlain()) {
        throw cannotHold();
      }
    }
    requireSame(file, out);
  }

  private static String v4Entry(Delta delta, ZoneId zone, boolean keeping) {
    String entry =
        redated(delta.entry(), Commentary.stamp(LocalDateTime.ofInstant(delta.instant(zone), zone)))
            .replaceAll("(?<=\n)\1S[^\n]*\n", "");
    StringBuilder comments =
        new StringBuilder("\1c_d " + delta.lines('d').getFirst().strip() + "\n");
    delta.lines('S').forEach(line -> comments.append("\1c_S").append(line).append('\n'));
    return keeping ? beforeComment(entry, comments.toString()) : entry;
  }

  private static String redated(String entry, String date) {
    return DATED
        .matcher(entry)
        .replaceFirst("\n\1d $1 " + Matcher.quoteReplacement(date) + " $3\n");
  }

  private static String beforeComment(String entry, String lines) {
    int comment = entry.indexOf("\n\1c");
    int at = (comment < 0 ? entry.lastIndexOf("\n\1e") : comment) + 1;
    return entry.substring(0, at) + lines + entry.substring(at);
  }

  private static void requireSame(SFile file, Path out) throws IOException {
    if (!SFile.read(out).fingerprints().equals(file.fingerprints())) {
      throw new SccsException("cm11", "a revision would change in the other format");
    }
  }

  private static SccsException cannotHold() {
    return new SccsException(
        "cm11",
        "v4 cannot hold it: a revision has a NUL, a line that starts with ^A or no final newline");
  }
}
