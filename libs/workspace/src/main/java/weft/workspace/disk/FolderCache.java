package weft.workspace.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import weft.files.Durable;

/**
 * Remembers a number for each folder, for as long as no name in it changes. That saves listing it.
 * The file is only a cache: one that is missing, damaged or for another key counts as empty.
 */
public final class FolderCache {
  public static final int UNKNOWN = -1;

  private static final String VERSION = "weft folders 1 ";
  private static final String END = "end";
  private static final int FIELDS = 3;

  private final Path file;
  private final String heading;
  private final Map<String, Known> folders = new ConcurrentHashMap<>();
  private volatile boolean changed;

  private record Known(String stamp, int number) {}

  public FolderCache(Path file, String key) {
    this.file = file;
    heading = VERSION.concat(key);
    try {
      String[] fields = new String(Files.readAllBytes(file), UTF_8).split("\0", -1);
      if (fields[0].equals(heading) && fields[fields.length - 1].equals(END)) {
        for (int at = 1; at + FIELDS < fields.length; at += FIELDS) {
          folders.put(fields[at], new Known(fields[at + 1], Integer.parseInt(fields[at + 2])));
        }
      }
    } catch (IOException | NumberFormatException _) {
      folders.clear();
    }
  }

  /** {@code prefix} is the folder's path in the project. */
  public int get(String prefix, Path folder) {
    Known known = folders.get(prefix);
    return known != null && Stamps.matches(folder, known.stamp) ? known.number : UNKNOWN;
  }

  /** Whether it has any folder, and each still has that number. */
  public boolean allHave(int number, Path root) {
    for (String prefix : folders.keySet()) {
      if (get(prefix, root.resolve(prefix)) != number) {
        return false;
      }
    }
    return !folders.isEmpty();
  }

  /** {@code stamp} is from {@link Stamps#ofSettled}, and was taken before the folder was listed. */
  public void put(String prefix, String stamp, int number) {
    Known known = new Known(stamp, number);
    if (!known.equals(folders.put(prefix, known))) {
      changed = true;
    }
  }

  public void clear() {
    folders.clear();
  }

  public void save() {
    if (changed) {
      StringJoiner text = new StringJoiner("\0").add(heading);
      // No lambda: whether a start-up cache would have it depends on timing.
      for (Map.Entry<String, Known> folder : folders.entrySet()) {
        text.add(folder.getKey())
            .add(folder.getValue().stamp)
            .add(Integer.toString(folder.getValue().number));
      }
      try {
        Durable.replace(file, text.add(END).toString().getBytes(UTF_8));
      } catch (IOException _) {
        // The next command lists the folders again.
      }
    }
  }
}
