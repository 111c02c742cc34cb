package weft.history.revisions;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.files.SavedText;
import weft.model.Mode;
import weft.sccs.diff.TextDiff;

/** Says in words what has changed where the lines of a diff look alike. */
final class UnseenChanges {
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private UnseenChanges() {}

  /** A line that was removed or added, without its sign. */
  private record Line(String text, String end, boolean marked, boolean utf8) {
    static Line of(byte[] signed) {
      String whole = SavedText.ofStored(signed).substring(1);
      String end = whole.endsWith("\r\n") ? "CRLF" : whole.endsWith("\n") ? "LF" : "";
      return new Line(
          whole.replaceFirst("^" + BYTE_ORDER_MARK, "").replaceFirst("\r?\n\\z", ""),
          end,
          whole.startsWith(BYTE_ORDER_MARK),
          SavedText.isUtf8(signed));
    }
  }

  static String ofMode(Mode old, Mode next) {
    return "The mode changed from " + inWords(old) + " to " + inWords(next) + ".";
  }

  /** {@code shownChars} is where a page cuts a line. */
  static List<String> in(List<TextDiff.Hunk> hunks, int shownChars) {
    Set<String> notes = new LinkedHashSet<>();
    for (TextDiff.Hunk hunk : hunks) {
      List<Line> removed = lines(hunk, '-');
      List<Line> added = lines(hunk, '+');
      if (!removed.isEmpty() && !added.isEmpty()) {
        compare(removed, added, notes);
      }
      if (!added.isEmpty()
          && added.getLast().end.isEmpty()
          && (removed.isEmpty() || !removed.getLast().end.isEmpty())) {
        notes.add("The file now ends without a newline.");
      }
      Map<String, String> cut = new HashMap<>();
      removed.stream()
          .filter(line -> line.text.length() > shownChars)
          .forEach(line -> cut.put(line.text.substring(0, shownChars), line.text));
      for (Line line : added) {
        String old =
            line.text.length() > shownChars ? cut.get(line.text.substring(0, shownChars)) : null;
        if (old != null && !old.equals(line.text) && notes.size() < 10) {
          int at = Arrays.mismatch(old.toCharArray(), line.text.toCharArray());
          notes.add(
              "A line changed at column %d, past what is shown: from \u201c%s\u201d to \u201c%s\u201d."
                  .formatted(at + 1, excerpt(old, at), excerpt(line.text, at)));
        }
      }
    }
    return List.copyOf(notes);
  }

  private static void compare(List<Line> removed, List<Line> added, Set<String> notes) {
    Map<String, Line> before = new HashMap<>();
    removed.forEach(line -> before.put(line.text, line));
    for (int n = 0; n < added.size(); n++) {
      Line line = added.get(n);
      Line old = before.getOrDefault(line.text, removed.get(Math.min(n, removed.size() - 1)));
      if (!old.end.isEmpty() && !line.end.isEmpty() && !old.end.equals(line.end)) {
        notes.add("Line ends changed from " + old.end + " to " + line.end + ".");
      }
      if (old.utf8 != line.utf8 && old.text.equals(line.text)) {
        notes.add(
            "The encoding changed from " + (old.utf8 ? "UTF-8 to Latin-1." : "Latin-1 to UTF-8."));
      }
    }
    if (removed.getFirst().marked != added.getFirst().marked) {
      notes.add("A byte order mark was " + (added.getFirst().marked ? "added." : "removed."));
    }
    if (removed.getLast().end.isEmpty() && !added.getLast().end.isEmpty()) {
      notes.add("The file now ends with a newline.");
    }
  }

  private static List<Line> lines(TextDiff.Hunk hunk, char sign) {
    return hunk.lines().stream().filter(line -> line[0] == sign).map(Line::of).toList();
  }

  private static String excerpt(String text, int at) {
    return text.substring(Math.min(at, text.length()), Math.min(at + 40, text.length()));
  }

  private static String inWords(Mode mode) {
    return switch (mode) {
      case FILE -> "a plain file";
      case EXECUTABLE -> "an executable";
      case SYMLINK -> "a symbolic link";
    };
  }
}
