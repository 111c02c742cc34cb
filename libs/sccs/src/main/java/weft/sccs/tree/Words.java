package weft.sccs.tree;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The log's lines are words apart by spaces. Free text is one word, in quotes, on one line. */
final class Words {
  private Words() {}

  static String quote(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '"', '\\' -> out.append('\\').append(c);
        case '\n' -> out.append("\\n");
        case '\t' -> out.append("\\t");
        default -> {
          if (c < ' ' || c == 0x7f) {
            out.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
          } else {
            out.append(c);
          }
        }
      }
    }
    return out.append('"').toString();
  }

  /** Throws {@link IllegalArgumentException} with the cause. */
  static List<String> split(String line) {
    List<String> words = new ArrayList<>();
    int at = 0;
    while (at < line.length()) {
      if (line.charAt(at) == ' ' || line.charAt(at) == '\t') {
        at++;
      } else {
        StringBuilder word = new StringBuilder();
        at = line.charAt(at) == '"' ? quoted(line, at + 1, word) : bare(line, at, word);
        words.add(word.toString());
      }
    }
    return words;
  }

  private static int bare(String line, int start, StringBuilder word) {
    int at = start;
    while (at < line.length() && line.charAt(at) != ' ' && line.charAt(at) != '\t') {
      word.append(line.charAt(at++));
    }
    return at;
  }

  private static int quoted(String line, int start, StringBuilder word) {
    int at = start;
    while (at < line.length()) {
      char c = line.charAt(at++);
      if (c == '"') {
        return at;
      }
      if (c != '\\' || at == line.length()) {
        word.append(c);
        continue;
      }
      char escape = line.charAt(at++);
      if (escape == 'x' && at + 2 <= line.length()) {
        word.append((char) HexFormat.fromHexDigits(line, at, at + 2));
        at += 2;
      } else {
        word.append(
            switch (escape) {
              case '"', '\\' -> escape;
              case 'n' -> '\n';
              case 't' -> '\t';
              default -> throw new IllegalArgumentException("\\" + escape + " is not an escape");
            });
      }
    }
    throw new IllegalArgumentException("a quote is not closed");
  }
}
