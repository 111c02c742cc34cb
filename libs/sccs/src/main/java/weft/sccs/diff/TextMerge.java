package weft.sccs.diff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A three-way merge. Edits that overlap or touch are a conflict unless they give the same lines,
 * and both sides then stand between markers, so that no line is lost.
 */
public final class TextMerge {
  private static final Pattern MARKER = Pattern.compile("(?md)^(<{7}|>{7}) ");

  private final Side ours;
  private final Side theirs;
  private final String lineEnd;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final List<Conflict> conflicts = new ArrayList<>();
  private int written;

  /** The lines of its outer markers in the result, counted from 1. */
  public record Conflict(int firstLine, int lastLine) {}

  private TextMerge(Side ours, Side theirs) {
    this.ours = ours;
    this.theirs = theirs;
    lineEnd = ours.text.usesCrlf() || theirs.text.usesCrlf() ? "\r\n" : "\n";
  }

  /** The labels follow the markers. */
  public static TextMerge of(Text base, Text ours, String ourLabel, Text theirs, String theirLabel)
      throws IOException {
    TextMerge merge =
        new TextMerge(new Side(base, ours, ourLabel), new Side(base, theirs, theirLabel));
    merge.run(base);
    return merge;
  }

  /**
   * How many lines open or close a conflict. A text may quote some, so compare with its sources.
   */
  public static long markers(byte[] content) {
    return MARKER.matcher(new String(content, ISO_8859_1)).results().count();
  }

  public byte[] content() {
    return out.toByteArray();
  }

  public List<Conflict> conflicts() {
    return List.copyOf(conflicts);
  }

  private void run(Text base) throws IOException {
    int done = 0;
    while (!ours.edits.isEmpty() || !theirs.edits.isEmpty()) {
      int from = Math.min(ours.nextStart(), theirs.nextStart());
      copy(base, done, from);
      ours.begin(from);
      theirs.begin(from);
      done = from;
      while (Math.min(ours.nextStart(), theirs.nextStart()) <= done) {
        done = Math.max(done, (ours.nextStart() <= done ? ours : theirs).takeEdit());
      }
      ours.end(done);
      theirs.end(done);
      if (ours.edited && theirs.edited) {
        both();
      } else {
        copy(ours.edited ? ours : theirs);
      }
    }
    copy(base, done, base.lines());
  }

  /** The lines that both sides start and end with stay outside the markers. */
  private void both() throws IOException {
    int start = ours.from;
    int end = ours.to;
    while (ours.from < ours.to
        && theirs.from < theirs.to
        && ours.text.sameLine(ours.from, theirs.text, theirs.from)) {
      ours.from++;
      theirs.from++;
    }
    while (ours.from < ours.to
        && theirs.from < theirs.to
        && ours.text.sameLine(ours.to - 1, theirs.text, theirs.to - 1)) {
      ours.to--;
      theirs.to--;
    }
    copy(ours.text, start, ours.from);
    if (ours.from < ours.to || theirs.from < theirs.to) {
      int first = written + 1;
      marker("<<<<<<< " + ours.label);
      quote(ours);
      marker("=======");
      quote(theirs);
      marker(">>>>>>> " + theirs.label);
      conflicts.add(new Conflict(first, written));
    }
    copy(ours.text, ours.to, end);
  }

  private void quote(Side side) throws IOException {
    copy(side);
    if (side.from < side.to && side.text.lacksNewline(side.to - 1)) {
      out.write(lineEnd.getBytes(UTF_8));
    }
  }

  private void marker(String text) throws IOException {
    out.write((text.replaceAll("\\p{Cc}", " ") + lineEnd).getBytes(UTF_8));
    written++;
  }

  private void copy(Side side) throws IOException {
    copy(side.text, side.from, side.to);
  }

  private void copy(Text text, int from, int to) throws IOException {
    text.write(from, to, out);
    written += to - from;
  }

  /** One side's edits, and its lines for the stretch of the base that is being merged. */
  private static final class Side {
    final Text text;
    final String label;
    final Deque<TextDiff.Edit> edits;
    boolean edited;
    int from;
    int to;
    private int shift;

    Side(Text base, Text text, String label) {
      this.text = text;
      this.label = label;
      edits = new ArrayDeque<>(TextDiff.between(base, text).edits());
    }

    int nextStart() {
      return edits.isEmpty() ? Integer.MAX_VALUE : edits.getFirst().oldFrom();
    }

    void begin(int baseLine) {
      from = baseLine + shift;
      edited = false;
    }

    /** Returns where the edit ends in the base. */
    int takeEdit() {
      TextDiff.Edit edit = edits.removeFirst();
      shift = edit.newTo() - edit.oldTo();
      edited = true;
      return edit.oldTo();
    }

    void end(int baseLine) {
      to = baseLine + shift;
    }
  }
}
