package weft.history.projects;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import weft.model.ProjectPath;
import weft.protocol.FolderScope;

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

  /** An SQL condition on a column of paths as bytes, which takes {@link #values}. */
  static String condition(FolderScope scope, String column) {
    return scope.coversAll()
        ? "true"
        : "(false"
            + " or (%1$s >= ? and %1$s < ? and (%1$s = ? or %1$s > ?))"
                .formatted(column)
                .repeat(scope.folders().size())
            + ")";
  }

  static List<byte[]> values(FolderScope scope) {
    // The outer range lets an index do the work; it also holds neighbours such as "a.c" for "a".
    return scope.folders().stream()
        .map(ProjectPath::value)
        .flatMap(
            folder ->
                Stream.of(
                    folder.getBytes(UTF_8),
                    upperBound(folder),
                    folder.getBytes(UTF_8),
                    lowerBound(folder)))
        .toList();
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
