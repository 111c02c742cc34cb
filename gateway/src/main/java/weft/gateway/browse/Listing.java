package weft.gateway.browse;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.files.SavedText;
import weft.gateway.layout.Wording;
import weft.model.Sid;
import weft.protocol.Problem;
import weft.protocol.history.Blame;
import weft.protocol.history.Revision;
import weft.service.http.RequestMemory;
import weft.service.http.Spool;

/**
 * A page of a file's lines.
 *
 * @param note why lines are missing, cut or decoded by guess; or empty
 */
record Listing(List<Line> lines, int total, String note) {
  static final int MOST_BYTES = 4 << 20;
  static final int PAGE_LINES = 5000;
  static final int LINE_CHARS = 2000;

  /** Made visible, a control character is up to eight, so a page of them ends early. */
  private static final int PAGE_CHARS = 4 << 20;

  /** The bytes, their text, and the page with each character escaped. */
  private static final int MEMORY_PER_BYTE = 40;

  static final Listing TOO_LARGE =
      new Listing(
          List.of(), 0, "This file is over 4 MiB, so it is not shown. Download it to read it.");

  /** {@code origin} is there, in a blame, on the first line of a run. */
  record Line(int number, String text, @Nullable Revision origin) {}

  /** The page that has that line. Lines count from 1. */
  static Listing read(InputStream content, int wanted) throws IOException {
    byte[] bytes;
    try (Spool spool = Spool.of(out -> copyStart(content, out))) {
      if (spool.size() > MOST_BYTES) {
        return TOO_LARGE;
      }
      RequestMemory.keep(MEMORY_PER_BYTE * spool.size());
      bytes = spool.read().readAllBytes();
    }
    StringJoiner note = new StringJoiner(" ");
    String text = SavedText.ofStored(bytes).replaceFirst("^\uFEFF", "");
    if (!SavedText.isUtf8(bytes)) {
      note.add("This file is not UTF-8, and is shown as Latin-1.");
    }
    if (text.isEmpty() || text.indexOf(0) >= 0) {
      return new Listing(
          List.of(),
          0,
          text.isEmpty() ? "This file is empty." : "This file is binary. Download it to open it.");
    }
    String[] all = (text.endsWith("\n") ? text : text + "\n").split("\r?\n", -1);
    int total = all.length - 1;
    if (wanted < 1 || wanted > total) {
      throw Problem.Kind.NOT_FOUND.because(
          "there is no line " + wanted + ": the file has " + total);
    }
    List<Line> lines = new ArrayList<>();
    int first = (wanted - 1) / PAGE_LINES * PAGE_LINES + 1;
    int end = Math.min(total, first - 1 + PAGE_LINES);
    for (int number = first, chars = 0;
        number <= end && (chars < PAGE_CHARS || number <= wanted);
        number++) {
      if (chars >= PAGE_CHARS) {
        lines.clear();
        first = number;
        chars = 0;
      }
      lines.add(new Line(number, display(all[number - 1]), null));
      chars += lines.getLast().text.length();
    }
    if (Arrays.stream(all, first - 1, lines.getLast().number)
        .anyMatch(line -> line.codePointCount(0, line.length()) > LINE_CHARS)) {
      note.add("Lines are cut at " + LINE_CHARS + " characters.");
    }
    if (lines.size() < total) {
      note.add("These are lines " + first + " to " + lines.getLast().number + " of " + total + ".");
    }
    return new Listing(lines, total, note.toString());
  }

  /** Enough to tell whether it is too large. */
  private static void copyStart(InputStream content, OutputStream out) throws IOException {
    int size = 0;
    byte[] piece;
    do {
      piece = content.readNBytes(1 << 16);
      out.write(piece);
      size += piece.length;
    } while (piece.length > 0 && size <= MOST_BYTES);
  }

  static String display(String line) {
    return Wording.shown(Wording.cut(line, LINE_CHARS));
  }

  Listing with(Blame blame) {
    Map<Sid, Revision> revisions =
        blame.revisions().stream().collect(Collectors.toMap(Revision::sid, revision -> revision));
    NavigableMap<Integer, Sid> starts = new TreeMap<>();
    int start = 1;
    for (Blame.Run run : blame.runs()) {
      starts.put(start, run.sid());
      start += run.lines();
    }
    return new Listing(
        lines.stream()
            .map(
                line ->
                    starts.containsKey(line.number) || line.number == lines.getFirst().number
                        ? new Line(
                            line.number,
                            line.text,
                            revisions.get(
                                requireNonNull(starts.floorEntry(line.number)).getValue()))
                        : line)
            .toList(),
        total,
        note);
  }

  /** The last line of the page before, or 0. */
  int preceding() {
    return lines.isEmpty() ? 0 : lines.getFirst().number - 1;
  }

  /** The first line of the next page, or 0. */
  int following() {
    return lines.isEmpty() || lines.getLast().number == total ? 0 : lines.getLast().number + 1;
  }
}
