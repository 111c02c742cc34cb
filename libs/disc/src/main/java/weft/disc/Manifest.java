package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * MANIFEST.txt: every file of an archive, with the volume that holds it. That can be an earlier
 * archive's. It is not intact if a line made no sense.
 */
public record Manifest(List<Entry> entries, boolean intact) {
  static final String PATH = "MANIFEST.txt";
  static final long MAX_BYTES = 2 * Iso.MAX_BYTES_OF_ALL_PATHS + 128L * Iso.MAX_FILES;

  private static final String PROJECTS = "projects/";
  private static final String CHANGELOGS = "changelogs/";
  private static final Pattern LINE =
      Pattern.compile(
          "([0-9a-f]{64})\t([0-9]{1,15})\t(444|555)\t([-0-9a-zP]{1,40})\t([0-9]{1,6})\t([^\\x00\t]+)");

  /**
   * A file, or one part of it.
   *
   * @param sha256 of the whole file
   * @param size of this part
   * @param part counts from 1; 0 if the file is not split
   */
  public record Entry(
      String path, String sha256, long size, boolean executable, String volume, int part) {
    /** Whose tree or changelog it belongs to; empty for any other path. */
    public String project() {
      String[] names = path.split("/", 3);
      return isInTree()
          ? names[1]
          : path.startsWith(CHANGELOGS) ? names[1].replaceFirst("\\.txt\\z", "") : "";
    }

    boolean isInTree() {
      return path.startsWith(PROJECTS) && path.indexOf('/', PROJECTS.length()) > 0;
    }

    String pathOnDisc() {
      return part == 0 ? path : "parts/" + sha256 + "." + part;
    }
  }

  /** Ends in a slash. */
  public static String treeOf(String project) {
    return PROJECTS + project + "/";
  }

  public static String changelogOf(String project) {
    return CHANGELOGS + project + ".txt";
  }

  /** Each file's entries, with its parts in order. */
  static SortedMap<String, List<Entry>> byPath(Collection<Entry> entries) {
    return entries.stream()
        .sorted(Comparator.comparingInt(Entry::part))
        .collect(Collectors.groupingBy(Entry::path, TreeMap::new, Collectors.toList()));
  }

  static byte[] format(List<Entry> entries) {
    StringBuilder text = new StringBuilder();
    for (Entry entry : entries) {
      text.append(
              String.join(
                  "\t",
                  entry.sha256,
                  Long.toString(entry.size),
                  entry.executable ? "555" : "444",
                  entry.volume,
                  Integer.toString(entry.part),
                  Sums.escape(entry.path).replace("\t", "\\t")))
          .append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  static Manifest parse(byte[] bytes) {
    List<Entry> entries = new ArrayList<>();
    boolean intact =
        Sums.eachLine(
            bytes,
            LINE,
            line ->
                entries.add(
                    new Entry(
                        Sums.unescape(line.group(6)),
                        line.group(1),
                        Long.parseLong(line.group(2)),
                        line.group(3).equals("555"),
                        line.group(4),
                        Integer.parseInt(line.group(5)))));
    return new Manifest(entries, intact);
  }
}
