package weft.convert.git;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.model.PathPatterns;

/** Reads which files a .gitattributes says cannot be merged. */
final class GitAttributes {
  static final String FILE = ".gitattributes";

  private static final Set<String> NEVER =
      Set.of("lockable", "binary", "-merge", "merge=binary", "merge=lfs");
  private static final Set<String> AFTER_ALL =
      Set.of("-lockable", "merge", "merge=text", "merge=union");
  private static final Pattern LINE = Pattern.compile("(?:\"([^\"]*)\"|([^\\s#\"!]\\S*))\\s+(.*)");

  private GitAttributes() {}

  /** As {@link PathPatterns}. {@code folder} holds the file, and is empty or ends in a slash. */
  static List<String> neverMerged(String folder, String text) {
    List<String> patterns = new ArrayList<>();
    for (String line : text.lines().map(String::strip).toList()) {
      Matcher parts = LINE.matcher(line);
      if (!parts.matches() || line.startsWith("[attr]")) {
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
      List<String> attributes = List.of(parts.group(3).split("\\s+", -1));
      if (attributes.stream().anyMatch(NEVER::contains)) {
        patterns.add(pattern);
      } else if (attributes.stream().anyMatch(AFTER_ALL::contains)) {
        patterns.add("!" + pattern);
      }
    }
    return patterns;
  }
}
