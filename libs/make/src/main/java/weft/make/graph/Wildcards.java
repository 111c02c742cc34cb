package weft.make.graph;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The shell's {@code *}, {@code ?} and {@code [...]} in a prerequisite. */
final class Wildcards {
  private Wildcards() {}

  static boolean areIn(String name) {
    return name.indexOf('*') >= 0 || name.indexOf('?') >= 0 || name.indexOf('[') >= 0;
  }

  /** The files that fit, in order; or the pattern itself if there are none. */
  static List<String> expand(String pattern, Disk disk) throws IOException {
    List<String> found = List.of("");
    String[] parts = pattern.split("/", -1);
    for (int at = 0; at < parts.length; at++) {
      List<String> longer = new ArrayList<>();
      for (String folder : found) {
        for (String name : fitting(folder, parts[at], disk)) {
          longer.add(folder + name + (at + 1 < parts.length ? "/" : ""));
        }
      }
      found = longer;
    }
    List<String> files = found.stream().filter(disk::exists).sorted().toList();
    return files.isEmpty() ? List.of(pattern) : files;
  }

  private static List<String> fitting(String folder, String part, Disk disk) throws IOException {
    if (!areIn(part)) {
      return List.of(part);
    }
    try {
      return disk.list(folder).stream()
          .filter(name -> part.startsWith(".") || !name.startsWith("."))
          .filter(regex(part).asMatchPredicate())
          .toList();
    } catch (PatternSyntaxException e) {
      // A range such as [z-a] fits nothing.
      return List.of();
    }
  }

  private static Pattern regex(String part) {
    StringBuilder regex = new StringBuilder();
    for (int at = 0; at < part.length(); at++) {
      char c = part.charAt(at);
      int close = c == '[' ? part.indexOf(']', at + 2) : -1;
      if (close > 0) {
        String set = part.substring(at + 1, close).replaceAll("[\\\\&\\[\\]]", "\\\\$0");
        regex.append('[').append(set.replaceFirst("^!", "^")).append(']');
        at = close;
      } else {
        regex.append(c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(String.valueOf(c)));
      }
    }
    return Pattern.compile(regex.toString(), Pattern.DOTALL);
  }
}
