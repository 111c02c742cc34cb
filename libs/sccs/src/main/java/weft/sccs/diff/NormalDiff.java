package weft.sccs.diff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import weft.sccs.bytes.Lines;

/** Prints edits in the default format of {@code diff}. */
public final class NormalDiff {
  private NormalDiff() {}

  public static void print(
      LineDiff.Edits edits, InputStream oldText, InputStream newText, OutputStream out)
      throws IOException {
    Lines before = new Lines(oldText);
    Lines after = new Lines(newText);
    OutputStream nowhere = OutputStream.nullOutputStream();
    int oldLine = 0;
    int newLine = 0;
    while (before.hasMore() || after.hasMore()) {
      int deleted = edits.deleted().nextClearBit(oldLine) - oldLine;
      int inserted = edits.inserted().nextClearBit(newLine) - newLine;
      if (deleted + inserted > 0) {
        String kind = deleted == 0 ? "a" : inserted == 0 ? "d" : "c";
        out.write(
            (range(oldLine, deleted) + kind + range(newLine, inserted) + "\n")
                .getBytes(ISO_8859_1));
        copy(before, deleted, '<', out);
        out.write((kind.equals("c") ? "---\n" : "").getBytes(ISO_8859_1));
        copy(after, inserted, '>', out);
      }
      before.copyLine(nowhere);
      after.copyLine(nowhere);
      oldLine += deleted + 1;
      newLine += inserted + 1;
    }
  }

  private static String range(int passed, int count) {
    return (count > 1 ? (passed + 1) + "," : "") + (passed + count);
  }

  private static void copy(Lines lines, int count, char mark, OutputStream out) throws IOException {
    for (int done = 0; done < count; done++) {
      out.write(new byte[] {(byte) mark, ' '});
      lines.copyLine(out);
    }
  }
}
