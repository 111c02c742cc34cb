package weft.sccs.tree;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where things are in an s-file tree. Locations are relative, with {@code /} between names. */
public final class TreeLayout {
  public static final String LOG = "SCCS/weft/log";

  public static final String RANGE_LISTS = "SCCS/weft/large/";
  public static final String PACKS = "SCCS/weft/packs/";

  /** Past this, a history goes on in a new s-file, so that a check-in never rewrites much. */
  public static final long FULL_PART_BYTES = 64L << 20;

  /** The same for what an s-file of pointers points to, since an export puts that into it. */
  public static final long FULL_LARGE_PART_BYTES = 1L << 30;

  private static final String ATTIC = "SCCS/weft/attic/";
  private static final Pattern S_FILE = Pattern.compile("(.*/|)SCCS/s\\.([^/]*)", Pattern.DOTALL);

  private TreeLayout() {}

  /** The s-file that holds the tip of the trunk's {@code path}. */
  public static String sFileOf(String path) {
    int name = path.lastIndexOf('/') + 1;
    return path.substring(0, name) + "SCCS/s." + path.substring(name);
  }

  /** The reverse of {@link #sFileOf}; empty for any other location. */
  public static Optional<String> pathOf(String location) {
    Matcher matcher = S_FILE.matcher(location);
    return matcher.matches() && !isInSccsFolder(matcher.group(1))
        ? Optional.of(matcher.group(1) + matcher.group(2))
        : Optional.empty();
  }

  /** Any other s-file of a history. {@code origin} is the path that the history began at. */
  public static String inAttic(long history, int part, String origin) {
    return ATTIC + history + "." + part + "/s." + origin.substring(origin.lastIndexOf('/') + 1);
  }

  /** The reverse of {@link #inAttic}: the history's number. */
  public static Optional<Long> historyInAttic(String location) {
    Matcher matcher = Pattern.compile(ATTIC + "(\\d{1,18})\\.\\d+/s\\.[^/]*").matcher(location);
    return matcher.matches() ? Optional.of(Long.valueOf(matcher.group(1))) : Optional.empty();
  }

  /** A file that an import could make no history of. */
  public static String keptInAttic(String location) {
    return ATTIC + "kept/" + location;
  }

  /** Whether it is a range list or a pack. */
  public static boolean holdsChunks(String location) {
    return location.startsWith(RANGE_LISTS) || location.startsWith(PACKS);
  }

  public static boolean isInSccsFolder(String location) {
    return location.startsWith("SCCS/") || location.contains("/SCCS/");
  }
}
