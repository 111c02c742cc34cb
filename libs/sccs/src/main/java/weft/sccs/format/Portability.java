package weft.sccs.format;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import weft.sccs.format.Oddity.Kind;

/**
 * Tells whether CSSC reads an s-file as we do. Where it does not, a new delta would be stranded.
 */
public final class Portability {
  private static final String FLAGS = "bcdefijlmnqtvxy";

  /** The unsigned checksum is among these because a new delta replaces it with the signed one. */
  private static final Set<Kind> HARMLESS =
      EnumSet.of(
          Kind.OVERLAPPING_BLOCKS,
          Kind.FIRST_SID,
          Kind.REUSED_SID,
          Kind.DOUBLED_SID,
          Kind.DATED_BEFORE_PARENT,
          Kind.EMPTY_LIST,
          Kind.UNSIGNED_CHECKSUM);

  private static final Pattern ENTRY =
      Pattern.compile(
          """
          \\x01s \\d{1,5}/\\d{1,5}/\\d{1,5}
          \\x01d [DR] [\\d.]+ [\\d/]+ [\\d:]+ \\S+ \\d+ \\d+
          (?:\\x01i.*
          )?(?:\\x01x.*
          )?(?:\\x01g.*
          )?(?:\\x01[mc].*
          )*+\\x01e
          """,
          Pattern.UNIX_LINES);

  private Portability() {}

  public static boolean holds(Header header, List<Oddity> oddities) {
    return oddities.stream().allMatch(oddity -> HARMLESS.contains(oddity.kind()))
        && !header.table().hasListsOfLists()
        && header.flagLines().text().lines().allMatch(Portability::isClassicFlag)
        && header.table().inFileOrder().stream()
            .allMatch(
                delta -> delta.sid().isInClassicRange() && ENTRY.matcher(delta.entry()).matches());
  }

  private static boolean isClassicFlag(String line) {
    return line.startsWith("\1f e")
        ? line.equals("\1f e 0") || line.equals("\1f e 1")
        : line.startsWith("\1f ") && line.length() > 3 && FLAGS.indexOf(line.charAt(3)) >= 0;
  }
}
