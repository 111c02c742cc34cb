package weft.sccs.format;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import weft.sccs.bytes.Bytes;

/**
 * All that comes before the weave. Each part keeps its bytes, so odd lines are written back.
 *
 * @param flags the value of each ^Af line, one char for each byte
 * @param sum the checksum of the header alone
 * @param length where the weave starts
 */
public record Header(
    FirstLine firstLine,
    DeltaTable table,
    Section users,
    Section flagLines,
    Section text,
    Map<Character, String> flags,
    boolean bitKeeper,
    Oddities oddities,
    Checksum sum,
    int length) {

  /** A larger header is refused, since it is held in memory. */
  public static final int MAX_BYTES = 32 * 1024 * 1024;

  /** The checksum, and what surrounds its digits. */
  public record FirstLine(String prefix, int checksum, String suffix) {
    public static final FirstLine V4 = new FirstLine("\1h", 0, "");

    /** Whether a file that starts with this text has this checksum. */
    public boolean starts(String text) {
      int end = prefix.length();
      while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != ',') {
        end++;
      }
      return text.startsWith(prefix)
          && Bytes.number(text.substring(prefix.length(), end).strip()) == checksum;
    }

    public boolean isV6() {
      return prefix.startsWith("\1hV");
    }
  }

  /** Whole lines, with the control lines that bracket them. */
  public static final class Section {
    private final byte[] bytes;

    Section(byte[] bytes) {
      this.bytes = bytes;
    }

    /** The lines between the two control lines, one char for each byte. */
    public List<String> innerLines() {
      List<String> lines = List.of(text().split("\n", -1));
      return lines.subList(1, lines.size() - 2);
    }

    /** One char for each byte. */
    public String text() {
      return Bytes.latin1(bytes, 0, bytes.length);
    }
  }

  public boolean isEncoded() {
    return flags.getOrDefault('e', "").strip().equals("1");
  }

  /** Whether the weave may hold ^A^A and ^AN lines, and NUL bytes. */
  public boolean hasEscapes() {
    return firstLine.isV6() || bitKeeper;
  }

  /** Writes all but the first line. */
  public void writeTo(OutputStream out) throws IOException {
    for (Delta delta : table.inFileOrder()) {
      delta.writeTo(out);
    }
    out.write(users.bytes);
    out.write(flagLines.bytes);
    out.write(text.bytes);
  }
}
