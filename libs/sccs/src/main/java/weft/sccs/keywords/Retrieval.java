package weft.sccs.keywords;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import weft.sccs.Selection;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.WriteBuffer;
import weft.sccs.format.Commentary;
import weft.sccs.format.Delta;
import weft.sccs.format.Header;
import weft.sccs.format.SccsException;
import weft.sccs.weave.RevisionWriter;
import weft.sccs.weave.Weave;

/** The text that {@code get} gives: keywords expanded, and each line marked if that is wanted. */
public record Retrieval(
    Selection selection,
    KeywordValues keywords,
    boolean expand,
    boolean withModule,
    boolean withSid,
    boolean withAuthor) {
  private static final int SHORT_WRITES = 512;

  /** {@code lines} counts the lines of the body, which for an encoded file are the encoded ones. */
  public record Result(long lines, KeywordCheck keywords) {}

  /** A text whose s-file has proved sound. */
  public static final class Checked implements Closeable {
    private final Retrieval retrieval;
    private final Result result;
    private final HeldText held;

    private Checked(Retrieval retrieval, Result result, HeldText held) {
      this.retrieval = retrieval;
      this.result = result;
      this.held = held;
    }

    public Result result() {
      return result;
    }

    /** A text that could not be held takes a second pass. */
    public void writeTo(OutputStream out) throws IOException {
      if (held.isWhole()) {
        held.writeTo(out);
      } else {
        retrieval.writeTo(out);
      }
    }

    @Override
    public void close() throws IOException {
      held.close();
    }
  }

  /** Damage shows only at the end of a pass, so this holds the text until then. */
  public Checked checked() throws IOException {
    return checked(new HeldText(bufferSize()));
  }

  /** The same for a text that will not be wanted. */
  public Checked checkedOnly() throws IOException {
    HeldText nothing = new HeldText(0);
    nothing.drop();
    return checked(nothing);
  }

  private Checked checked(HeldText held) throws IOException {
    try {
      return new Checked(this, writeTo(held), held);
    } catch (IOException | RuntimeException e) {
      held.close();
      throw e;
    }
  }

  private String mark(Delta owner) {
    return (withModule ? keywords.module() + "\t" : "")
        + (withSid ? owner.sid() + "\t" : "")
        + (withAuthor
            ? owner.login() + "\t" + Commentary.stamp(owner.localTime()).split(" ", -1)[0] + "\t"
            : "");
  }

  private int bufferSize() {
    byte[] whole = selection.file().whole();
    return whole == null ? Bytes.BUFFER : Math.min(Bytes.BUFFER, whole.length);
  }

  /** Damage may be found only at the end, so if this throws, discard what was written. */
  public Result writeTo(OutputStream out) throws IOException {
    Header header = selection.file().header();
    boolean marked = withModule || withSid || withAuthor;
    if (header.isEncoded() && marked) {
      throw new SccsException(
          "ge9", "its content is binary, so -m, -n and -A have no lines to mark");
    }
    KeywordCheck check = new KeywordCheck(header.flags(), header.isEncoded(), keywords.letters());
    WriteBuffer buffered = new WriteBuffer(out, SHORT_WRITES);
    Expander expander = new Expander(buffered, expand ? keywords : null);
    boolean untouched = header.isEncoded() || !(expand || marked);
    // The expander is quicker on long pieces than on the weave's short ones.
    WriteBuffer gathered = new WriteBuffer(untouched ? buffered : expander, bufferSize());
    RevisionWriter writer = new RevisionWriter(header, gathered);
    long lines = 0;
    try (Weave weave = selection.file().openWeave()) {
      while (weave.next()) {
        if (weave.isText() && weave.holders(selection.applied()) != 0) {
          lines += Bytes.countNewlines(weave.bytes(), weave.rawStart(), weave.rawEnd());
          check.write(weave.bytes(), weave.start(), weave.end() - weave.start());
          if (marked) {
            // An empty line is nothing but its newline, which must get its own delta's mark.
            writer.releaseNewline();
            gathered.drain();
            expander.markLinesWith(mark(header.table().delta(weave.owner())));
          }
          writer.write(weave);
        }
      }
      writer.finish(weave);
    }
    gathered.drain();
    expander.finish();
    buffered.drain();
    return new Result(lines, check);
  }
}
