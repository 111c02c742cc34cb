package weft.sccs.diff;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The edits that turn one text into another, in order and never adjacent. */
public record TextDiff(Text before, Text after, List<Edit> edits) {
  /** Old lines that new lines replace. Ranges count from 0, and leave out their end. */
  public record Edit(int oldFrom, int oldTo, int newFrom, int newTo) {}

  /** Edits with the lines around them. Each line starts with a space, - or +, and keeps its end. */
  public record Hunk(Edit range, List<byte[]> lines) {}

  public static TextDiff between(Text before, Text after) {
    Alignment alignment = Alignment.of(before.hashes(), after.hashes());
    List<Edit> edits = new ArrayList<>();
    int i = 0;
    int j = 0;
    while (i < before.lines() || j < after.lines()) {
      int fromI = i;
      int fromJ = j;
      while (i < before.lines() && !alignment.keepsOld(i)) {
        i++;
      }
      while (j < after.lines() && !alignment.keepsNew(j)) {
        j++;
      }
      // Equal hashes only propose a match.
      boolean matches = i < before.lines() && before.sameLine(i, after, j);
      if (!matches && i < before.lines()) {
        i++;
        j++;
      }
      if (i > fromI || j > fromJ) {
        append(edits, new Edit(fromI, i, fromJ, j));
      }
      if (matches) {
        i++;
        j++;
      }
    }
    return new TextDiff(before, after, slidDown(before, after, edits));
  }

  /**
   * Among repeated lines an edit can sit in several places. Merges need both sides to pick the
   * same.
   */
  private static List<Edit> slidDown(Text before, Text after, List<Edit> edits) {
    List<Edit> slid = new ArrayList<>();
    for (int n = 0; n < edits.size(); n++) {
      append(slid, edits.get(n));
      int limit = n + 1 < edits.size() ? edits.get(n + 1).oldFrom : before.lines();
      Edit edit = slid.removeLast();
      while (edit.oldTo < limit
          && (edit.oldFrom == edit.oldTo
              ? after.sameLine(edit.newFrom, after, edit.newTo)
              : (edit.newFrom == edit.newTo
                  && before.sameLine(edit.oldFrom, before, edit.oldTo)))) {
        edit = new Edit(edit.oldFrom + 1, edit.oldTo + 1, edit.newFrom + 1, edit.newTo + 1);
      }
      slid.add(edit);
    }
    return slid;
  }

  private static void append(List<Edit> edits, Edit next) {
    if (!edits.isEmpty() && edits.getLast().oldTo == next.oldFrom) {
      Edit last = edits.removeLast();
      edits.add(new Edit(last.oldFrom, next.oldTo, last.newFrom, next.newTo));
    } else {
      edits.add(next);
    }
  }

  /** For each new line, the old line that it continues, or -1. */
  public int[] oldLines() {
    int[] old = new int[after.lines()];
    int line = 0;
    int shift = 0;
    for (Edit edit : edits) {
      for (; line < edit.newTo; line++) {
        old[line] = line < edit.newFrom ? line + shift : -1;
      }
      shift = edit.oldTo - edit.newTo;
    }
    for (; line < old.length; line++) {
      old[line] = line + shift;
    }
    return old;
  }

  public List<Hunk> hunks(int context) {
    List<Hunk> hunks = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= edits.size(); next++) {
      if (next == edits.size()
          || edits.get(next).oldFrom - edits.get(next - 1).oldTo > 2L * context) {
        hunks.add(hunk(edits.subList(first, next), context));
        first = next;
      }
    }
    return hunks;
  }

  private Hunk hunk(List<Edit> group, int context) {
    int above = Math.min(context, group.getFirst().oldFrom);
    int below = Math.min(context, before.lines() - group.getLast().oldTo);
    Edit range =
        new Edit(
            group.getFirst().oldFrom - above,
            group.getLast().oldTo + below,
            group.getFirst().newFrom - above,
            group.getLast().newTo + below);
    List<byte[]> lines = new ArrayList<>();
    int at = range.oldFrom;
    for (Edit edit : group) {
      mark(' ', before, at, edit.oldFrom, lines);
      mark('-', before, edit.oldFrom, edit.oldTo, lines);
      mark('+', after, edit.newFrom, edit.newTo, lines);
      at = edit.oldTo;
    }
    mark(' ', before, at, range.oldTo, lines);
    return new Hunk(range, lines);
  }

  private static void mark(char sign, Text text, int from, int to, List<byte[]> lines) {
    for (int at = from; at < to; at++) {
      byte[] line = text.line(at);
      lines.add(ByteBuffer.allocate(line.length + 1).put((byte) sign).put(line).array());
    }
  }

  /** The hunks of a unified diff, without the two lines that name the files. */
  public void writeUnified(int context, OutputStream out) throws IOException {
    for (Hunk hunk : hunks(context)) {
      Edit range = hunk.range;
      out.write(
          ("@@ -"
                  + span(range.oldFrom, range.oldTo)
                  + " +"
                  + span(range.newFrom, range.newTo)
                  + " @@\n")
              .getBytes(US_ASCII));
      for (byte[] line : hunk.lines) {
        out.write(line);
        if (line[line.length - 1] != '\n') {
          out.write("\n\\ No newline at end of file\n".getBytes(US_ASCII));
        }
      }
    }
  }

  private static String span(int from, int to) {
    return to - from == 1 ? String.valueOf(to) : (to == from ? from : from + 1) + "," + (to - from);
  }
}
