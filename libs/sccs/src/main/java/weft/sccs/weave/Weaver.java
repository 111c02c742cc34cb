package weft.sccs.weave;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import weft.sccs.bytes.BulkInputStream;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.Lines;
import weft.sccs.bytes.ScannedContent;
import weft.sccs.diff.LineDiff.Edits;
import weft.sccs.format.Header;
import weft.sccs.format.SFileOutput;

/**
 * Copies a weave and works a new delta into it.
 *
 * <p>The new serial is the highest, so its blocks decide for the revisions that apply it and mean
 * nothing to the others, however the blocks around them overlap.
 */
public final class Weaver {
  private final Edits edits;
  private final int serial;
  private final Lines content;
  private final SFileOutput out;
  private int oldLine;
  private int newLine;
  private boolean deleting;

  public Weaver(Edits edits, int serial, InputStream content, SFileOutput out) {
    this.edits = edits;
    this.serial = serial;
    this.content = new Lines(content);
    this.out = out;
  }

  /** The lines of one revision as the body holds them, so still encoded or escaped. */
  public static InputStream linesOf(Header header, Weave weave, long[] applied) {
    RevisionWriter encodingCheck = new RevisionWriter(header, OutputStream.nullOutputStream());
    return new BulkInputStream() {
      @Override
      protected boolean produce() throws IOException {
        boolean more = weave.next();
        if (more && weave.isText()) {
          encodingCheck.write(weave);
          if (weave.holders(applied) != 0) {
            offer(weave.bytes(), weave.rawStart(), weave.rawEnd());
          }
        }
        return more;
      }
    };
  }

  public void copy(Weave weave, long[] base) throws IOException {
    // Classic tools expect the body to start with the first delta's block.
    if (weave.next()) {
      weave.copyTo(out);
    }
    insert();
    while (weave.next()) {
      if (weave.isText() && weave.holders(base) != 0) {
        copyBaseText(weave.bytes(), weave.rawStart(), weave.rawEnd());
      } else {
        weave.copyTo(out);
      }
    }
    if (deleting || content.hasMore()) {
      throw ScannedContent.changed();
    }
  }

  private void copyBaseText(byte[] bytes, int start, int end) throws IOException {
    int from = start;
    while (from < end) {
      int newline = Bytes.findNewline(bytes, from, end);
      int to = Math.min(newline + 1, end);
      if (!deleting && edits.deleted().get(oldLine)) {
        out.control('D', serial);
        deleting = true;
      }
      if (!deleting && !content.skip(bytes, from, to)) {
        throw ScannedContent.changed();
      }
      out.write(bytes, from, to - from);
      if (newline < end) {
        endBaseLine();
      }
      from = to;
    }
  }

  private void endBaseLine() throws IOException {
    oldLine++;
    if (!deleting) {
      newLine++;
    } else if (!edits.deleted().get(oldLine)) {
      out.control('E', serial);
      deleting = false;
    }
    insert();
  }

  /** Inserts the lines that come here. Those that replace deleted lines wait until after them. */
  private void insert() throws IOException {
    if (edits.inserted().get(newLine) && !edits.deleted().get(oldLine)) {
      out.control('I', serial);
      for (; edits.inserted().get(newLine); newLine++) {
        content.copyLine(out);
      }
      out.control('E', serial);
    }
  }
}
