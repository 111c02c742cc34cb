package weft.sccs.weave;

import java.io.IOException;
import java.io.OutputStream;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.DamagedSFileException;

/** Decodes an encoded body. Each line is a count, then four characters for every three bytes. */
final class UuDecoder {
  private static final int MAX_LINE = 88;

  private final OutputStream out;
  private final byte[] line = new byte[MAX_LINE];
  private int length;

  UuDecoder(OutputStream out) {
    this.out = out;
  }

  void write(Weave weave) throws IOException {
    int from = weave.start();
    while (from < weave.end()) {
      int to = Bytes.findNewline(weave.bytes(), from, weave.end());
      if (length + to - from > MAX_LINE) {
        throw notEncoded(weave, from);
      }
      System.arraycopy(weave.bytes(), from, line, length, to - from);
      length += to - from;
      if (to < weave.end() && !decodeLine()) {
        throw notEncoded(weave, from);
      }
      from = to + 1;
    }
  }

  void finish(Weave weave) throws IOException {
    if (length > 0) {
      throw notEncoded(weave, 0);
    }
  }

  private boolean decodeLine() throws IOException {
    int count = length == 0 ? 0 : sixBits(0);
    int needed = count == 0 ? length : 1 + (count * 4 + 2) / 3;
    if (length < needed) {
      return false;
    }
    for (int at = 0; at < needed; at++) {
      if (line[at] < ' ' || line[at] > '`') {
        return false;
      }
    }
    // In place: the bytes written never catch up with the characters still to be read.
    for (int from = 1, to = 0; to < count; from += 4, to += 3) {
      int bits =
          sixBits(from) << 18
              | sixBits(from + 1) << 12
              | sixBits(from + 2) << 6
              | sixBits(from + 3);
      line[to] = (byte) (bits >> 16);
      line[to + 1] = (byte) (bits >> 8);
      line[to + 2] = (byte) bits;
    }
    out.write(line, 0, count);
    length = 0;
    return true;
  }

  private int sixBits(int at) {
    return (line[at] - ' ') & 63;
  }

  private static DamagedSFileException notEncoded(Weave weave, int index) throws IOException {
    return weave.damage(index, "the e flag says that the body is uuencoded, but this line is not");
  }
}
