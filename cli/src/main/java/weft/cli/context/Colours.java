package weft.cli.context;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Colours whole lines by how they start, and leaves their bytes as they are. */
public final class Colours extends FilterOutputStream {
  private static final byte[] PLAIN = "\033[m".getBytes(US_ASCII);

  private final Style style;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();

  /** Which command's lines they are. */
  public enum Style {
    NONE,
    LOG,
    DIFF
  }

  Colours(OutputStream out, Style style) {
    super(out);
    this.style = style;
  }

  @Override
  public void write(int next) throws IOException {
    if (next != '\n') {
      line.write(next);
      return;
    }
    String code = codeOf(line.toString(ISO_8859_1));
    if (!code.isEmpty()) {
      out.write(("\033[" + code + "m").getBytes(US_ASCII));
    }
    line.writeTo(out);
    line.reset();
    if (!code.isEmpty()) {
      out.write(PLAIN);
    }
    out.write(next);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    for (int n = from; n < from + length; n++) {
      write(bytes[n]);
    }
  }

  @Override
  public void flush() throws IOException {
    line.writeTo(out);
    line.reset();
    out.flush();
  }

  private String codeOf(String text) {
    if (style == Style.LOG && text.startsWith("changeset ")) {
      return "33";
    } else if (style != Style.DIFF || text.isEmpty()) {
      return "";
    } else if (text.startsWith("--- ") || text.startsWith("+++ ") || text.startsWith("diff ")) {
      return "1";
    }
    return switch (text.charAt(0)) {
      case '+' -> "32";
      case '-' -> "31";
      case '@' -> "36";
      default -> "";
    };
  }
}
