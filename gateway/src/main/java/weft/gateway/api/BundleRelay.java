package weft.gateway.api;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import weft.files.BlockInputStream;
import weft.protocol.BundleReader;
import weft.protocol.Limits;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.ProblemException;

/**
 * Passes an uploaded tar stream on, and ends it at the point where the service must refuse it. The
 * JDK's client reads no reply until it has sent the whole body, which may never end.
 */
final class BundleRelay {
  private static final int MOST_PADDING = 1 << 20;

  private BundleRelay() {}

  static Payload ofTree(InputStream body) {
    return Payload.writtenBy(out -> pass(body, Long.MAX_VALUE, out));
  }

  /** The service notices a manifest's length only a buffer past the limit. */
  static Payload ofCheckin(InputStream body) {
    return Payload.writtenBy(out -> pass(body, Limits.JSON_BYTES + (1L << 20), out));
  }

  private static void pass(InputStream body, long mostOfFirstFile, OutputStream out) {
    try {
      BundleReader bundle = new BundleReader(copying(body, out));
      BundleReader.Entry entry = bundle.nextWithinLimits();
      if (entry != null && entry.size() > mostOfFirstFile) {
        entry.content().skipNBytes(mostOfFirstFile);
        return;
      }
      while (entry != null) {
        entry = bundle.nextWithinLimits();
      }
      // Padding that stayed unread would hold up the connection's next request.
      var _ = body.readNBytes(MOST_PADDING);
    } catch (IOException | ProblemException e) {
      // The service meets any other fault, or a stream that is cut short, and gives the answer.
      if (e instanceof ProblemException refusal && refusal.is(Problem.Kind.TOO_SLOW)) {
        throw refusal;
      }
    }
  }

  private static InputStream copying(InputStream in, OutputStream copy) {
    return new BlockInputStream() {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int read = in.read(bytes, offset, length);
        copy.write(bytes, offset, Math.max(read, 0));
        return read;
      }
    };
  }
}
