package weft.sccs.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.SavedText;
import weft.model.Sid;
import weft.sccs.bytes.Bytes;

/**
 * One entry of a delta table. It keeps the entry's bytes, whatever they hold. A <i>byte string</i>
 * has one char for each byte.
 */
public final class Delta {
  /** The ^Ad line. The user has one char for each byte. */
  record Summary(char type, Sid sid, Timestamp time, String user, int serial, int predecessor) {}

  /** A serial from a ^Ai line, or from a ^Ax or ^Ag line if it is not {@code included}. */
  public record Listed(int serial, boolean included) {}

  private final byte[] entry;
  private final int line;
  private final Summary summary;
  private final List<Listed> listed;

  Delta(byte[] entry, int line, Summary summary, List<Listed> listed) {
    this.entry = entry;
    this.line = line;
    this.summary = summary;
    this.listed = List.copyOf(listed);
  }

  public Sid sid() {
    return summary.sid;
  }

  public int serial() {
    return summary.serial;
  }

  /** The serial of the delta that this one was made from, or 0. */
  public int predecessor() {
    return summary.predecessor;
  }

  public boolean removed() {
    return summary.type == 'R';
  }

  /** The author, for display. Old files may have none, which gives the empty string. */
  public String user() {
    return SavedText.ofStored(summary.user.getBytes(ISO_8859_1));
  }

  /** The comment's lines joined by newlines, for display, without BitKeeper or v6 metadata. */
  public String comment() {
    return SavedText.ofStored(String.join("\n", commentLines()).getBytes(ISO_8859_1));
  }

  /** The comment's lines as byte strings, without BitKeeper or v6 metadata. */
  public List<String> commentLines() {
    return lines('c').stream()
        .filter(line -> line.isEmpty() || line.startsWith(" "))
        .map(Delta::argument)
        .toList();
  }

  /** The MRs, as byte strings. Old files have empty ones. */
  public List<String> mrs() {
    return lines('m').stream().map(Delta::argument).toList();
  }

  /** The author, as a byte string. */
  public String login() {
    return summary.user;
  }

  /** D, R for a removed delta, or v6's U. */
  public char type() {
    return summary.type;
  }

  /** The date and time as the file has them, with no zone. */
  public LocalDateTime localTime() {
    return summary.time.local();
  }

  /** The lines inserted, deleted and unchanged, as the file spells them: 00003/00001/00020. */
  public String statistics() {
    return argument(Bytes.latin1(entry, 2, Bytes.findNewline(entry, 0, entry.length)));
  }

  /** The serials of the include ('i'), exclude ('x') or ignore ('g') list, in the file's order. */
  public List<Integer> list(char key) {
    return lines(key).stream()
        .flatMap(line -> Stream.of(line.split(" ", -1)))
        .filter(word -> !word.isEmpty())
        .map(Integer::valueOf)
        .toList();
  }

  /**
   * What follows the ^A and the key on each of the entry's lines with that key, as byte strings.
   */
  public List<String> lines(char key) {
    List<String> found = new ArrayList<>();
    int from = 0;
    while (from < entry.length) {
      int to = Bytes.findNewline(entry, from, entry.length);
      if (entry[from + 1] == key) {
        found.add(Bytes.latin1(entry, from + 2, to));
      }
      from = to + 1;
    }
    return found;
  }

  private static String argument(String line) {
    return line.startsWith(" ") ? line.substring(1) : line;
  }

  /** When it was made. Only v6 records an offset; other files hold some zone's local time. */
  public Instant instant(ZoneId zoneIfNoOffset) {
    return summary.time.instant(zoneIfNoOffset);
  }

  boolean isDatedBefore(Delta other) {
    return summary.time.isBefore(other.summary.time);
  }

  /** The line of the s-file that holds the ^Ad. */
  int line() {
    return line;
  }

  public List<Listed> listed() {
    return listed;
  }

  /** The whole entry, one char for each byte. */
  public String entry() {
    return Bytes.latin1(entry, 0, entry.length);
  }

  void writeTo(OutputStream out) throws IOException {
    out.write(entry);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Delta delta && Arrays.equals(entry, delta.entry);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(entry);
  }

  @Override
  public String toString() {
    return summary.sid + " (serial " + summary.serial + ")";
  }
}
