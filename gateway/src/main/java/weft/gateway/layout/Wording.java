package weft.gateway.layout;

import io.quarkus.qute.TemplateExtension;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What templates can ask of any value, as in {@code {path.shown}}. */
@TemplateExtension
public final class Wording {
  private static final Pattern UNSEEN =
      Pattern.compile("[\\p{Cc}\\u2028\\u2029\\u202a-\\u202e\\u2066-\\u2069]");
  private static final int SUMMARY_CHARS = 160;

  private Wording() {}

  /** One line, in which control characters and those that reorder text can be seen. */
  public static String shown(Object text) {
    return UNSEEN
        .matcher(text.toString())
        .replaceAll(
            match -> {
              char c = match.group().charAt(0);
              return Matcher.quoteReplacement(
                  c == '\t'
                      ? "\t"
                      : c < ' ' ? "^" + (char) (c + '@') : "<U+%04X>".formatted((int) c));
            });
  }

  /** The same, with line ends kept. */
  public static String prose(String text) {
    return text.lines().map(Wording::shown).collect(Collectors.joining("\n"));
  }

  /** A comment's first line. */
  public static String summary(String comment) {
    return comment.isBlank()
        ? "(no comment)"
        : shown(cut(comment.strip().lines().findFirst().orElse(""), SUMMARY_CHARS));
  }

  public static String cut(String text, int most) {
    return text.codePointCount(0, text.length()) > most
        ? text.substring(0, text.offsetByCodePoints(0, most)) + "\u2026"
        : text;
  }

  /** A constant, as in "checked in". */
  public static String words(Object constant) {
    return constant.toString().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  public static String inBytes(Long size) {
    int unit = Math.min(3, (63 - Long.numberOfLeadingZeros(size | 1)) / 10);
    return unit == 0
        ? size + " B"
        : String.format(
            Locale.ROOT, "%.1f %ciB", size / (double) (1L << (10 * unit)), "KMG".charAt(unit - 1));
  }
}
