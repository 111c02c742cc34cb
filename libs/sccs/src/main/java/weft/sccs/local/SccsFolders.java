package weft.sccs.local;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import weft.files.FileNames;

/** Finds the folders of a tree that have histories. */
public final class SccsFolders {
  private SccsFolders() {}

  /**
   * The folders at or below {@code root} that hold a directory named {@code sccs}, in order. Each
   * is spelt from the root, with a final slash; the root itself is empty. That directory may be a
   * link, but no other link is followed.
   */
  public static List<String> below(Path root, String sccs) throws IOException {
    List<String> found = new ArrayList<>();
    Deque<String> waiting = new ArrayDeque<>(List.of(""));
    while (!waiting.isEmpty()) {
      String folder = waiting.pop();
      if (Files.isDirectory(FileNames.resolve(root, folder + sccs))) {
        found.add(folder);
      }
      try (var entries = Files.newDirectoryStream(FileNames.resolve(root, folder))) {
        for (Path entry : entries) {
          String name = FileNames.nameOf(entry);
          if (!name.equals(sccs) && Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
            waiting.push(folder + name + "/");
          }
        }
      }
    }
    Collections.sort(found);
    return found;
  }

  /** The names of the s-files directly in a directory, in order. */
  public static List<String> historiesIn(Path directory) throws IOException {
    List<String> names = new ArrayList<>();
    try (var entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        String name = FileNames.nameOf(entry);
        if (HistoryFile.isHistoryName(name) && !Files.isDirectory(entry)) {
          names.add(name);
        }
      }
    }
    Collections.sort(names);
    return names;
  }
}
