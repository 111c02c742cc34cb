package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** SHA256SUMS, as {@code sha256sum} writes it. It is not intact if a line made no sense. */
record Sums(ScratchMap<Line> lines, boolean intact) {
  static final String PATH = "SHA256SUMS";

  private static final Pattern LINE =
      Pattern.compile("(\\\\?)([0-9a-f]{64})  ([^\\x00]+)", Pattern.DOTALL);
  private static final Pattern ESCAPE = Pattern.compile("\\\\[\\\\nrt]");

  record Line(String path, String sha256) {
    byte[] bytes() {
      String escaped = escape(path);
      return ((escaped.equals(path) ? "" : "\\") + sha256 + "  " + escaped + "\n").getBytes(UTF_8);
    }
  }

  static Sums parse(Durable.Content text, Scratch scratch) throws IOException {
    ScratchMap<Line> lines = scratch.map(Line.class);
    LineParser parser =
        new LineParser(
            LINE,
            line -> {
              String path = line.group(1).isEmpty() ? line.group(3) : unescape(line.group(3));
              return lines.add(path, new Line(path, line.group(2)));
            });
    text.writeTo(parser);
    return new Sums(lines, parser.intact());
  }

  @Nullable String digestOf(String path) {
    Line line = lines.get(path);
    return line == null ? null : line.sha256();
  }

  static String escape(String path) {
    return path.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
  }

  static String unescape(String text) {
    return text.indexOf('\\') < 0
        ? text
        : ESCAPE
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
