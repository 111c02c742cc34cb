package weft.model;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Patterns of paths, in which case does not matter. One without a slash is for a name at any depth,
 * and any other starts at the project's root. A folder's pattern holds for all that is in it. The
 * last pattern that matches decides, and one that starts with ! says no.
 */
public final class PathPatterns {
  private final List<String> patterns;

  /** An import can give thousands of plain paths, so those are looked up. */
  private final Map<String, Integer> plain = new HashMap<>();

  private final NavigableMap<Integer, List<String>> wild = new TreeMap<>();

  public PathPatterns(List<String> patterns) {
    this.patterns = patterns;
    for (int n = 0; n < patterns.size(); n++) {
      String rooted = rooted(patterns.get(n));
      if (rooted.chars().anyMatch(c -> "*?[".indexOf(c) >= 0)) {
        wild.put(n, List.of(rooted.split("/", -1)));
      } else {
        plain.put(rooted, n);
      }
    }
  }

  private static String rooted(String typed) {
    String pattern = folded(typed).replaceAll("^!|/+$", "");
    return pattern.contains("/") ? pattern.replaceFirst("^/+", "") : "**/" + pattern;
  }

  /** Whether a file in that folder could match. */
  static boolean canMatchIn(String pattern, ProjectPath folder) {
    String[] parts = rooted(pattern).split("/", -1);
    String[] names = folded(folder.value()).split("/", -1);
    for (int n = 0; n < Math.min(parts.length, names.length) && !parts[n].equals("**"); n++) {
      if (!matchesName(parts[n], names[n])) {
        return false;
      }
    }
    return true;
  }

  /** The pattern for exactly this path. */
  public static String quote(String path) {
    return "/" + path.replaceAll("[*?\\[]", "[$0]");
  }

  public boolean matches(ProjectPath path) {
    String whole = folded(path.value());
    int last = -1;
    for (String place : ProjectPath.foldersOf(whole + "/")) {
      last = Math.max(last, plain.getOrDefault(place, -1));
    }
    String[] names = whole.split("/", -1);
    for (Map.Entry<Integer, List<String>> each : wild.tailMap(last, false).reversed().entrySet()) {
      if (matchesStart(each.getValue(), names)) {
        last = each.getKey();
        break;
      }
    }
    return last >= 0 && !patterns.get(last).startsWith("!");
  }

  /** Keeps the set of places that it can have reached, so that no pattern takes long. */
  private static boolean matchesStart(List<String> parts, String[] names) {
    BitSet reached = new BitSet();
    reached.set(0);
    for (String part : parts) {
      BitSet next = new BitSet();
      if (part.equals("**") && !reached.isEmpty()) {
        next.set(reached.nextSetBit(0), names.length + 1);
      } else {
        for (int at = reached.nextSetBit(0);
            at >= 0 && at < names.length;
            at = reached.nextSetBit(at + 1)) {
          if (matchesName(part, names[at])) {
            next.set(at + 1);
          }
        }
      }
      reached = next;
    }
    return !reached.isEmpty();
  }

  private static boolean matchesName(String pattern, String name) {
    int star = -1;
    int taken = 0;
    int at = 0;
    for (int n = 0; n < name.length(); ) {
      if (pattern.startsWith("*", at)) {
        star = ++at;
        taken = n;
        continue;
      }
      int after = at < pattern.length() ? afterMatch(pattern, at, name.charAt(n)) : -1;
      if (after >= 0) {
        at = after;
        n++;
      } else if (star >= 0) {
        at = star;
        n = ++taken;
      } else {
        return false;
      }
    }
    return pattern.substring(at).chars().allMatch(c -> c == '*');
  }

  /** Where the pattern goes on if its next item takes the character, or else -1. */
  private static int afterMatch(String pattern, int at, char c) {
    boolean negated = pattern.startsWith("[!", at) || pattern.startsWith("[^", at);
    int first = at + (negated ? 2 : 1);
    int end = pattern.charAt(at) == '[' ? pattern.indexOf(']', first + 1) : -1;
    if (end < 0) {
      return pattern.charAt(at) == '?' || pattern.charAt(at) == c ? at + 1 : -1;
    }
    boolean listed = false;
    for (int n = first; n < end; ) {
      int last = n + 2 < end && pattern.charAt(n + 1) == '-' ? n + 2 : n;
      listed |= pattern.charAt(n) <= c && c <= pattern.charAt(last);
      n = last + 1;
    }
    return listed == negated ? -1 : end + 1;
  }

  private static String folded(String text) {
    return ProjectPath.composed(text).toLowerCase(Locale.ROOT);
  }
}
