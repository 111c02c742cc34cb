package weft.sccs.edit;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.Sid;
import weft.sccs.Settings;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.ScannedContent;
import weft.sccs.bytes.UuEncoder;
import weft.sccs.diff.LineDiff;
import weft.sccs.format.Header.FirstLine;
import weft.sccs.format.NewDelta;
import weft.sccs.format.SFileOutput;

/**
 * A new s-file with many deltas. The weave is in memory, so a delta costs about what its content
 * does, where {@link weft.sccs.SFile#addDelta} would copy the whole s-file for each.
 */
public final class WeaveBuilder {
  private static final int FULL_BYTES = 16 << 20;
  private static final int FULL_LINES = 400_000;
  private static final int FULL_DELTAS = 8000;

  private final Settings settings;
  private final boolean encoded;

  /** Stands before the first line. */
  private final Line head = new Line(new byte[0], 0);

  private final Map<Sid, Integer> serials = new HashMap<>();
  private final List<Entry> entries = new ArrayList<>();
  private List<Line> newest = List.of();
  private long bytes;
  private int lines;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Entry(int predecessor, byte[] text) {}

  private static final class Line {
    final byte[] text;
    final int inserter;
    List<Integer> deleters = List.of();
    @Nullable Line next;

    Line(byte[] text, int inserter) {
      this.text = text;
      this.inserter = inserter;
    }
  }

  /** Starts with that delta. The body is encoded if a text body cannot hold its content. */
  public WeaveBuilder(Settings settings, NewDelta first, byte[] content) throws IOException {
    this.settings = settings;
    encoded = !ScannedContent.shapeOf(content).text();
    settings.setFlag('e', encoded ? "1" : "0");
    weave(0, first, content);
  }

  /** False if the s-file is full, or the content needs the other kind of body. */
  public boolean add(Sid parent, NewDelta delta, byte[] content) throws IOException {
    if (bytes > FULL_BYTES
        || lines > FULL_LINES
        || entries.size() == FULL_DELTAS
        || ScannedContent.shapeOf(content).text() == encoded) {
      return false;
    }
    weave(requireNonNull(serials.get(parent)), delta, content);
    return true;
  }

  private void weave(int predecessor, NewDelta delta, byte[] content) throws IOException {
    byte[] body =
        encoded ? new UuEncoder(new ByteArrayInputStream(content)).readAllBytes() : content;
    List<Line> old = predecessor == entries.size() ? newest : linesOf(predecessor);
    ByteArrayOutputStream before = new ByteArrayOutputStream(body.length);
    old.forEach(line -> before.writeBytes(line.text));
    LineDiff.Edits edits =
        LineDiff.between(
            new ByteArrayInputStream(before.toByteArray()),
            new ByteArrayInputStream(body),
            LineDiff.WINDOW);

    int serial = entries.size() + 1;
    List<Line> now = new ArrayList<>(edits.unchanged() + edits.inserted().cardinality());
    Line last = head;
    for (int passed = 0, from = 0; passed < old.size() || from < body.length; ) {
      if (edits.deleted().get(passed)) {
        last = old.get(passed++);
        last.deleters = Stream.concat(last.deleters.stream(), Stream.of(serial)).toList();
        continue;
      }
      if (edits.inserted().get(now.size())) {
        Line added =
            new Line(
                Arrays.copyOfRange(body, from, Bytes.findNewline(body, from, body.length) + 1),
                serial);
        added.next = last.next;
        last.next = added;
        last = added;
        bytes += added.text.length;
        lines++;
      } else {
        last = old.get(passed++);
        if (!Arrays.equals(
            last.text,
            0,
            last.text.length,
            body,
            from,
            Math.min(body.length, from + last.text.length))) {
          throw ScannedContent.changed();
        }
      }
      now.add(last);
      from += last.text.length;
    }
    newest = now;
    serials.put(delta.sid(), serial);
    entries.add(
        new Entry(
            predecessor,
            delta.entry(
                serial,
                predecessor,
                edits.inserted().cardinality(),
                edits.deleted().cardinality(),
                edits.unchanged())));
    bytes += entries.getLast().text.length;
  }

  private List<Line> linesOf(int serial) {
    BitSet applied = new BitSet();
    for (int each = serial; each > 0; each = entries.get(each - 1).predecessor) {
      applied.set(each);
    }
    List<Line> found = new ArrayList<>();
    for (Line line = head.next; line != null; line = line.next) {
      if (applied.get(line.inserter)
          && (line.deleters.isEmpty() || line.deleters.stream().noneMatch(applied::get))) {
        found.add(line);
      }
    }
    return found;
  }

  /** It does not sync the file. */
  public void writeTo(Path file) throws IOException {
    try (SFileOutput out = new SFileOutput(file, FirstLine.V4)) {
      for (Entry entry : entries.reversed()) {
        out.write(entry.text);
      }
      out.print(settings.sections());
      // As in every s-file, the first delta's block encloses the others.
      out.control('I', 1);
      Line open = new Line(head.text, 1);
      for (Line line = head.next; line != null; line = line.next) {
        switchBlocks(open, line, out);
        out.write(line.text);
        open = line;
      }
      switchBlocks(open, new Line(head.text, 1), out);
      out.control('E', 1);
      out.finish();
    }
  }

  /** Each line is in its inserter's block, and within that in those of its deleters. */
  private static void switchBlocks(Line from, Line to, SFileOutput out) throws IOException {
    boolean sameInserter = from.inserter == to.inserter;
    int kept = 0;
    while (sameInserter
        && kept < Math.min(from.deleters.size(), to.deleters.size())
        && from.deleters.get(kept).equals(to.deleters.get(kept))) {
      kept++;
    }
    for (int deleter : from.deleters.subList(kept, from.deleters.size()).reversed()) {
      out.control('E', deleter);
    }
    if (!sameInserter && from.inserter != 1) {
      out.control('E', from.inserter);
    }
    if (!sameInserter && to.inserter != 1) {
      out.control('I', to.inserter);
    }
    for (int deleter : to.deleters.subList(kept, to.deleters.size())) {
      out.control('D', deleter);
    }
  }
}
