package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.disc.iso.Iso;

/** Takes text that may be damaged, and passes on each line that has the right form. */
final class LineParser extends OutputStream {
  /** The longest path with every byte escaped, and the other fields. */
  private static final int LONGEST_LINE = 2 * Iso.MAX_PATH_BYTES + 200;

  private final Pattern form;
  private final Predicate<Matcher> taker;
  private final byte[] line = new byte[LONGEST_LINE];
  private int length;
  private boolean intact = true;

  LineParser(Pattern form, Predicate<Matcher> taker) {
    this.form = form;
    this.taker = taker;
  }

  @Override
  public void write(int b) {
    if (b == '\n') {
      Matcher matcher = form.matcher(new String(line, 0, length, UTF_8));
      intact &= length < line.length && matcher.matches() && taker.test(matcher);
      length = 0;
    } else if (length < line.length) {
      line[length++] = (byte) b;
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int count) {
    for (int at = offset; at < offset + count; at++) {
      write(bytes[at]);
    }
  }

  /** Whether every line was whole, had the form and was taken. */
  boolean intact() {
    return intact && length == 0;
  }
}
