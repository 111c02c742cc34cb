package weft.sccs.weave;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import weft.sccs.format.Header;

/** Turns the pieces of weave text that one revision holds into its content. */
public final class RevisionWriter {
  private final OutputStream out;
  private final @Nullable UuDecoder decoder;

  // A newline is held back until more text comes, since BitKeeper may disown the last one.
  private boolean newlineHeld;
  private int lastOwner;
  private long lastEnd;

  public RevisionWriter(Header header, OutputStream out) {
    this.out = out;
    this.decoder = header.isEncoded() ? new UuDecoder(out) : null;
  }

  public void write(Weave weave) throws IOException {
    if (decoder != null) {
      decoder.write(weave);
      return;
    }
    releaseNewline();
    int length = weave.end() - weave.start();
    newlineHeld = length > 0 && weave.bytes()[weave.end() - 1] == '\n';
    out.write(weave.bytes(), weave.start(), newlineHeld ? length - 1 : length);
    lastOwner = weave.owner();
    lastEnd = weave.endOffset();
  }

  /** For when more text is about to come. */
  public void releaseNewline() throws IOException {
    if (newlineHeld) {
      out.write('\n');
      newlineHeld = false;
    }
  }

  public void finish(Weave weave) throws IOException {
    if (decoder != null) {
      decoder.finish(weave);
    } else if (newlineHeld && !weave.lacksNewline(lastOwner, lastEnd)) {
      out.write('\n');
    }
  }
}
