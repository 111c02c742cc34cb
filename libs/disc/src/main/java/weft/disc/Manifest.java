package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** SHA256SUMS, as {@code sha256sum} writes it. It is not intact if a line made no sense. */
record Manifest(SortedMap<String, String> digests, boolean intact) {
  static final String PATH = "SHA256SUMS";

  /** The most that a disc's paths can come to, with a digest each and every byte escaped. */
  static final long MAX_BYTES = 2 * Iso.MAX_BYTES_OF_ALL_PATHS + 68L * Iso.MAX_FILES;

  private static final Pattern LINE =
      Pattern.compile("(\\\\?)([0-9a-f]{64})  ([^\\x00]+)", Pattern.DOTALL);
  private static final Pattern ESCAPE = Pattern.compile("\\\\[\\\\nr]");

  static byte[] format(SortedMap<String, String> digests) {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, String> entry : digests.entrySet()) {
      String path = entry.getKey();
      String escaped = path.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
      text.append(escaped.equals(path) ? "" : "\\").append(entry.getValue());
      text.append("  ").append(escaped).append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  static Manifest parse(byte[] bytes) {
    SortedMap<String, String> digests = new TreeMap<>();
    boolean intact = true;
    int start = 0;
    for (int end = 0; end < bytes.length; end++) {
      if (bytes[end] == '\n') {
        Matcher line = LINE.matcher(new String(bytes, start, end - start, UTF_8));
        intact &= line.matches() && digests.putIfAbsent(pathIn(line), line.group(2)) == null;
        start = end + 1;
      }
    }
    return new Manifest(digests, intact && start == bytes.length);
  }

  private static String pathIn(Matcher line) {
    if (line.group(1).isEmpty()) {
      return line.group(3);
    }
    return ESCAPE
        .matcher(line.group(3))
        .replaceAll(
            escape ->
                switch (escape.group().charAt(1)) {
                  case 'n' -> "\n";
                  case 'r' -> "\r";
                  default -> Matcher.quoteReplacement("\\");
                });
  }
}
