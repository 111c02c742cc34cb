package weft.make.makefile;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Scans makefile text. Only ASCII blanks separate, since other chars are parts of characters. */
public final class MakeText {
  private MakeText() {}

  public static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\f';
  }

  public static String trim(String text) {
    int from = skipBlanks(text, 0);
    int to = text.length();
    while (to > from && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  public static int skipBlanks(String text, int from) {
    int at = from;
    while (at < text.length() && isBlank(text.charAt(at))) {
      at++;
    }
    return at;
  }

  public static int endOfWord(String text, int from) {
    int at = from;
    while (at < text.length() && !isBlank(text.charAt(at))) {
      at++;
    }
    return at;
  }

  public static List<String> split(String text) {
    List<String> words = new ArrayList<>();
    for (int at = skipBlanks(text, 0); at < text.length(); ) {
      int end = endOfWord(text, at);
      words.add(text.substring(at, end));
      at = skipBlanks(text, end);
    }
    return words;
  }

  /** Where the first of some chars stands outside any macro reference, or -1. */
  public static int find(String text, String wanted, int from) {
    for (int at = from; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '$' && at + 1 < text.length()) {
        at++;
        if (text.charAt(at) == '(' || text.charAt(at) == '{') {
          int end = closing(text, at);
          at = end < 0 ? at : end;
        }
      } else if (wanted.indexOf(c) >= 0) {
        return at;
      }
    }
    return -1;
  }

  /** Where the bracket at {@code open} is closed, or -1. */
  static int closing(String text, int open) {
    char opener = text.charAt(open);
    char closer = opener == '(' ? ')' : '}';
    int depth = 0;
    for (int at = open; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == opener) {
        depth++;
      } else if (c == closer && --depth == 0) {
        return at;
      }
    }
    return -1;
  }

  /** What the pattern's {@code %} matches in a word, or null if the word does not fit. */
  public static @Nullable String stem(String pattern, String word) {
    int percent = pattern.indexOf('%');
    int tail = pattern.length() - percent - 1;
    return word.length() >= percent + tail
            && word.regionMatches(0, pattern, 0, percent)
            && word.regionMatches(word.length() - tail, pattern, percent + 1, tail)
        ? word.substring(percent, word.length() - tail)
        : null;
  }
}
