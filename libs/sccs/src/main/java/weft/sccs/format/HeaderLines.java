package weft.sccs.format;

import java.io.IOException;
import java.util.Arrays;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.Input;

/** Steps through a header's lines, and hands over the bytes of those that it has passed. */
final class HeaderLines {
  /** The {@link #key} of a line that is not a control line. */
  static final char TEXT = 0;

  private final Input input;
  private final Checksum sum = new Checksum();
  private int number;

  // The current line, without its newline, relative to the first byte not yet taken.
  private int start;
  private int end = -1;

  HeaderLines(Input input) {
    this.input = input;
  }

  /** Whether the file starts with ^A and one of these letters. */
  boolean startsWithKey(String keys) throws IOException {
    return input.hasMore()
        && input.limit >= 2
        && input.bytes[0] == Bytes.CONTROL
        && keys.indexOf(input.bytes[1]) >= 0;
  }

  void advance() throws IOException {
    start = end + 1;
    end = start;
    number++;
    while (true) {
      end = Bytes.findNewline(input.bytes, input.position + end, input.limit) - input.position;
      if (input.offset(input.position + end) >= Header.MAX_BYTES) {
        throw damage("the header is larger than 32 MiB, which is the most that Weft reads");
      }
      if (input.position + end < input.limit) {
        return;
      }
      if (input.readMore() == 0) {
        throw damage("the file ends inside its header, so it was cut short");
      }
    }
  }

  /** The letter after the ^A. */
  char key() {
    return end - start >= 2 && at(0) == Bytes.CONTROL ? at(1) : TEXT;
  }

  /** The line's byte at an index; at its length, that is the newline. */
  char at(int index) {
    return (char) (input.bytes[input.position + start + index] & 0xFF);
  }

  String line() {
    return Bytes.latin1(input.bytes, input.position + start, input.position + end);
  }

  /** What follows the key and its space. */
  String argument() {
    int from = start + (at(2) == ' ' ? 3 : 2);
    return Bytes.latin1(input.bytes, input.position + from, input.position + end);
  }

  /** The argument, cut at its first spaces into that many fields; none if it has too few. */
  String[] fields(int count) {
    String[] fields = new String[count];
    int from = input.position + start + (at(2) == ' ' ? 3 : 2);
    int stop = input.position + end;
    for (int field = 0; field < count - 1; field++) {
      int space = Bytes.find(' ', input.bytes, from, stop);
      if (space == stop) {
        return new String[0];
      }
      fields[field] = Bytes.latin1(input.bytes, from, space);
      from = space + 1;
    }
    fields[count - 1] = Bytes.latin1(input.bytes, from, stop);
    return fields;
  }

  int number() {
    return number;
  }

  /** Leaves the lines so far out of the checksum. */
  void skipThroughCurrent() {
    move(end + 1);
  }

  byte[] takeThroughCurrent() {
    return take(end + 1);
  }

  byte[] takeBeforeCurrent() {
    return take(start);
  }

  private byte[] take(int count) {
    byte[] taken = Arrays.copyOfRange(input.bytes, input.position, input.position + count);
    sum.add(taken, 0, count);
    move(count);
    return taken;
  }

  private void move(int count) {
    input.position += count;
    start -= count;
    end -= count;
  }

  /** The checksum of all that was taken. */
  Checksum sum() {
    return sum;
  }

  int offset() {
    return (int) input.offset(input.position);
  }

  DamagedSFileException damage(String cause) {
    return new DamagedSFileException(number, cause);
  }

  DamagedSFileException expected(String what) {
    return damage("expected " + what + ", but found " + Bytes.quote(line()));
  }
}
