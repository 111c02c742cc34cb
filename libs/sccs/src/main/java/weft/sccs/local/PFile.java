package weft.sccs.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import weft.sccs.SccsException;
import weft.sccs.Sid;

/** The p-file, which has a line for each {@code get -e} that awaits its delta. */
public final class PFile {
  private static final int MAX_BYTES = 16 * 1024 * 1024;

  private PFile() {}

  /**
   * One pending edit.
   *
   * @param time the date and time, as the p-file spells them
   * @param extras the words after those, such as {@code -i1.2}; other tools add their own
   */
  public record Edit(Sid old, Sid next, String user, String time, List<String> extras) {
    /** As the p-file spells it, without the newline. */
    public String line() {
      return summary() + (extras.isEmpty() ? "" : " " + String.join(" ", extras));
    }

    /** The line without its extras. */
    public String summary() {
      return old + " " + next + " " + user + " " + time;
    }

    /** The list that {@code get} was given with -i or -x, or the empty string. */
    public String list(char option) {
      return extras.stream()
          .filter(word -> word.startsWith("-" + option))
          .map(word -> word.substring(2))
          .findFirst()
          .orElse("");
    }
  }

  /** Empty if there is no p-file. */
  public static List<Edit> read(HistoryFile file) throws IOException {
    List<String> lines;
    try {
      if (Files.size(file.sibling('p')) > MAX_BYTES) {
        throw new SccsException("un4", file.siblingName('p') + " is larger than 16 MiB");
      }
      lines = Files.readAllLines(file.sibling('p'), ISO_8859_1);
    } catch (NoSuchFileException _) {
      return List.of();
    }
    List<Edit> edits = new ArrayList<>();
    for (int at = 0; at < lines.size(); at++) {
      String line = lines.get(at).replaceFirst("^\u00ef\u00bb\u00bf", "").trim();
      try {
        if (!line.isEmpty()) {
          edits.add(parse(List.of(line.split("[ \t]+", -1))));
        }
      } catch (IllegalArgumentException _) {
        throw new SccsException(
            "un4", "line " + (at + 1) + " of " + file.siblingName('p') + " is not an edit");
      }
    }
    return List.copyOf(edits);
  }

  private static Edit parse(List<String> words) {
    if (words.size() < 5) {
      throw new IllegalArgumentException();
    }
    return new Edit(
        Sid.parse(words.get(0)),
        Sid.parse(words.get(1)),
        words.get(2),
        words.get(3) + " " + words.get(4),
        words.subList(5, words.size()));
  }
}
