package weft.sccs.edit;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.Selection;
import weft.sccs.bytes.Escaper;
import weft.sccs.bytes.ScannedContent;
import weft.sccs.diff.LineDiff;
import weft.sccs.diff.NormalDiff;
import weft.sccs.format.Commentary;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.Delta;
import weft.sccs.format.DeltaTable;
import weft.sccs.format.Header;
import weft.sccs.format.LineCounts;
import weft.sccs.format.SFileOutput;
import weft.sccs.format.SccsException;
import weft.sccs.weave.Weave;
import weft.sccs.weave.Weaver;

/** A delta as the classic {@code delta} makes it, to any sound s-file, v4 or v6. */
public final class Addition {
  private final Selection from;
  private final List<Delta> ignored;
  private final Path content;
  private final SFile file;
  private final Header header;
  private final long[] applied;
  private final LineDiff.Edits edits;

  /**
   * Compares the content with the text that was edited. The new revision is that content, less what
   * the {@code ignored} deltas did.
   */
  public Addition(Selection from, List<Delta> ignored, Path content) throws IOException {
    this.from = from;
    this.ignored = List.copyOf(ignored);
    this.content = content;
    file = from.file();
    header = file.header();
    applied = from.applied();
    try (Weave weave = file.openWeave();
        InputStream lines = newLines()) {
      edits = LineDiff.between(Weaver.linesOf(header, weave, applied), lines, LineDiff.WINDOW);
      // A body that has NULs already may get more; reading it back will tell.
      if (!header.isEncoded()
          && !isV6()
          && weave.isPlain()
          && !ScannedContent.shapeOf(content).text()) {
        throw cannotHold();
      }
    }
  }

  public LineCounts counts() {
    return new LineCounts(
        edits.inserted().cardinality(), edits.deleted().cardinality(), edits.unchanged());
  }

  /** Writes the s-file with the new delta to {@code out}, and reads the content back from it. */
  public void writeTo(Path out, Sid sid, Commentary commentary) throws IOException {
    if (file.revision(sid).isPresent()) {
      throw new SccsException("de4", "it already has a delta " + sid);
    }
    if (!sid.isInClassicRange() || header.table().highestSerial() > Integer.MAX_VALUE / 2) {
      throw new SccsException("ge8", "a new delta cannot be " + sid);
    }
    List<String> entries = new ArrayList<>();
    int serial = header.table().highestSerial() + 1;
    int predecessor = from.base().serial();
    if (header.flags().containsKey('n') && sid.isTrunk()) {
      Commentary auto =
          new Commentary(
              commentary.login(), commentary.time(), commentary.mrs(), List.of("AUTO NULL DELTA"));
      int used = file.tip().orElse(from.base()).sid().release();
      for (int release = used + 1; release < sid.release(); release++) {
        Sid skipped = new Sid(release, 1, 0, 0);
        entries.add(
            auto.entry(isV6(), skipped, serial, predecessor, new LineCounts(0, 0, 0), "", ""));
        predecessor = serial++;
      }
    }
    String lists = list('i', from.included()) + list('x', from.excluded()) + list('g', ignored);
    entries.add(
        commentary.entry(
            isV6(),
            sid,
            serial,
            predecessor,
            counts(),
            lists,
            isV6() && ignored.isEmpty() ? V6.sumLine(content, header.isEncoded()) : ""));
    try (SFileOutput output = Rewrite.output(file, out);
        Weave weave = file.openWeave();
        InputStream lines = newLines()) {
      output.print(String.join("", entries.reversed()));
      header.writeTo(output);
      new Weaver(edits, serial, lines, output).copy(weave, applied);
      output.finish();
    }
    readBack(SFile.load(out), sid);
  }

  private void readBack(SFile written, Sid sid) throws IOException {
    try (InputStream expected = new BufferedInputStream(Files.newInputStream(content))) {
      written.extract(
          asEdited(written, sid),
          new OutputStream() {
            @Override
            public void write(int b) throws IOException {
              write(new byte[] {(byte) b}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int start, int length) throws IOException {
              byte[] wanted = expected.readNBytes(length);
              if (!Arrays.equals(wanted, 0, wanted.length, bytes, start, start + length)) {
                throw notReadBack();
              }
            }
          });
      if (expected.read() >= 0) {
        throw notReadBack();
      }
    } catch (DamagedSFileException _) {
      throw notReadBack();
    }
  }

  /** The deltas whose lines the working file has: the new revision's, with none ignored. */
  private long[] asEdited(SFile written, Sid sid) {
    DeltaTable table = written.header().table();
    if (ignored.isEmpty()) {
      return table.applied(List.of(written.revision(sid).orElseThrow()));
    }
    long[] all = Arrays.copyOf(applied, table.size());
    Arrays.fill(all, applied.length, all.length, 1);
    return all;
  }

  /** Prints the change as {@code diff} would, in the lines of the body. */
  public void printDifferences(OutputStream out) throws IOException {
    try (Weave weave = file.openWeave();
        InputStream lines = newLines()) {
      NormalDiff.print(edits, Weaver.linesOf(header, weave, applied), lines, out);
    }
  }

  private boolean isV6() {
    return header.firstLine().isV6();
  }

  private InputStream newLines() throws IOException {
    return isV6() && !header.isEncoded() ? new Escaper(content) : unescaped();
  }

  private InputStream unescaped() throws IOException {
    return new ScannedContent(content).asBody(header.isEncoded());
  }

  private static String list(char key, List<Delta> deltas) {
    return deltas.isEmpty()
        ? ""
        : deltas.stream()
            .map(delta -> " " + delta.serial())
            .collect(Collectors.joining("", "\1" + key, "\n"));
  }

  private static SccsException cannotHold() {
    return new SccsException(
        "de5",
        "it holds text, and the working file has a NUL, a line that starts with ^A or no final newline");
  }

  private static SccsException notReadBack() {
    return new SccsException(
        "de6", "the new delta did not read back as the working file, so it was not stored");
  }
}
