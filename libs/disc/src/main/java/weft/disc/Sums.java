package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** SHA256SUMS, as {@code sha256sum} writes it. It is not intact if a line made no sense. */
record Sums(SortedMap<String, String> digests, boolean intact) {
  static final String PATH = "SHA256SUMS";

  /** The most that a disc's paths can come to, with a digest each and every byte escaped. */
  static final long MAX_BYTES = 2 * Iso.MAX_BYTES_OF_ALL_PATHS + 68L * Iso.MAX_FILES;

  private static final Pattern LINE =
      Pattern.compile("(\\\\?)([0-9a-f]{64})  ([^\\x00]+)", Pattern.DOTALL);
  private static final Pattern ESCAPE = Pattern.compile("\\\\[\\\\nrt]");

  static byte[] format(SortedMap<String, String> digests) {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, String> entry : digests.entrySet()) {
      String escaped = escape(entry.getKey());
      text.append(escaped.equals(entry.getKey()) ? "" : "\\").append(entry.getValue());
      text.append("  ").append(escaped).append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  static Sums parse(byte[] bytes) {
    SortedMap<String, String> digests = new TreeMap<>();
    boolean intact =
        eachLine(
            bytes,
            LINE,
            line ->
                digests.putIfAbsent(
                        line.group(1).isEmpty() ? line.group(3) : unescape(line.group(3)),
                        line.group(2))
                    == null);
    return new Sums(digests, intact);
  }

  /** Goes on past a bad line, and returns whether every line matched and was taken. */
  static boolean eachLine(byte[] bytes, Pattern form, Predicate<Matcher> taker) {
    boolean intact = true;
    int start = 0;
    for (int end = 0; end < bytes.length; end++) {
      if (bytes[end] == '\n') {
        Matcher line = form.matcher(new String(bytes, start, end - start, UTF_8));
        intact &= line.matches() && taker.test(line);
        start = end + 1;
      }
    }
    return intact && start == bytes.length;
  }

  static String escape(String path) {
    return path.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
  }

  static String unescape(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape ->
                switch (escape.group().charAt(1)) {
                  case 'n' -> "\n";
                  case 'r' -> "\r";
                  case 't' -> "\t";
                  default -> Matcher.quoteReplacement("\\");
                });
  }
}
