package weft.convert.git;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import weft.model.PathPatterns;

/** Reads which files a .gitattributes says cannot be merged. */
final class GitAttributes {
  static final String FILE = ".gitattributes";

  private static final String MACRO = "[attr]";
  private static final Pattern LINE = Pattern.compile("(?:\"([^\"]*)\"|([^\\s#\"!]\\S*))\\s+(.*)");

  /** With the macros that stand for one of these. */
  private final Set<String> never =
      new HashSet<>(Set.of("lockable", "binary", "-merge", "merge=binary", "merge=lfs"));

  /**
   * As {@link PathPatterns}. A line that takes an attribute back exempts nothing, since another may
   * still hold.
   *
   * @param folder holds the file, and is empty or ends in a slash. The root's file comes first
   */
  List<String> neverMerged(String folder, String text) {
    List<String> patterns = new ArrayList<>();
    for (String line :
        text.lines()
            .map(String::strip)
            .sorted(Comparator.comparing(each -> !each.startsWith(MACRO)))
            .toList()) {
      Matcher parts = LINE.matcher(line);
      if (!parts.matches()
          || Stream.of(parts.group(3).split("\\s+", -1)).noneMatch(never::contains)) {
        continue;
      } else if (line.startsWith(MACRO)) {
        never.add(parts.group(2).substring(MACRO.length()));
        continue;
      }
      String pattern =
          Objects.requireNonNullElse(parts.group(1), parts.group(2))
              .replace("[[:space:]]", " ")
              .replaceAll("\\\\([*?\\[])", "[$1]")
              .replace("\\", "");
      if (!folder.isEmpty()) {
        pattern =
            PathPatterns.quote(folder)
                + (pattern.contains("/") ? pattern.replaceFirst("^/", "") : "**/" + pattern);
      }
      patterns.add(pattern);
    }
    return patterns;
  }
}
