package weft.history.projects;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;

/** Folders are not stored: they are the prefixes of paths. */
public final class Folders {
  private Folders() {}

  /** {@code a/b/c}, {@code a/b} and {@code a}. */
  public static List<String> selfAndAbove(String path) {
    List<String> names = new ArrayList<>();
    for (int end = path.length(); end > 0; end = path.lastIndexOf('/', end - 1)) {
      names.add(path.substring(0, end));
    }
    return names;
  }

  /** Every path below {@code folder} sorts after this... */
  static byte[] lowerBound(String folder) {
    return (folder + '/').getBytes(UTF_8);
  }

  /** ...and before this. */
  static byte[] upperBound(String folder) {
    return (folder + (char) ('/' + 1)).getBytes(UTF_8);
  }
}
