package weft.sccs;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** The text that {@code get} gives: keywords expanded, and each line marked if that is wanted. */
public record Retrieval(
    Selection selection,
    KeywordValues keywords,
    boolean expand,
    boolean withModule,
    boolean withSid) {
  /** {@code lines} counts the lines of the body, which for an encoded file are the encoded ones. */
  public record Result(long lines, KeywordCheck keywords) {}

  /** Damage may be found only at the end, so if this throws, discard what was written. */
  public Result writeTo(OutputStream out) throws IOException {
    Header header = selection.file().header();
    if (header.isEncoded() && (withModule || withSid)) {
      throw new SccsException("ge9", "its content is binary, so -m and -n have no lines to mark");
    }
    KeywordCheck check = new KeywordCheck(header.flags(), header.isEncoded(), keywords.letters());
    OutputStream buffered = new BufferedOutputStream(out, Bytes.BUFFER);
    Expander expander = new Expander(buffered, expand ? keywords : null);
    boolean untouched = header.isEncoded() || !(expand || withModule || withSid);
    RevisionWriter writer = new RevisionWriter(header, untouched ? buffered : expander);
    long lines = 0;
    try (Weave weave = new Weave(selection.file().file(), header)) {
      while (weave.next()) {
        if (weave.isText() && weave.holders(selection.applied()) != 0) {
          lines += Bytes.countNewlines(weave.bytes(), weave.rawStart(), weave.rawEnd());
          check.write(weave.bytes(), weave.start(), weave.end() - weave.start());
          if (withModule || withSid) {
            // An empty line is nothing but its newline, which must get its own delta's mark.
            writer.releaseNewline();
            expander.markLinesWith(
                (withModule ? keywords.module() + "\t" : "")
                    + (withSid ? header.table().delta(weave.owner()).sid() + "\t" : ""));
          }
          writer.write(weave);
        }
      }
      writer.finish(weave);
    }
    expander.finish();
    buffered.flush();
    return new Result(lines, check);
  }
}
