package weft.gateway.api;

import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import org.jspecify.annotations.Nullable;
import weft.protocol.BundleReader;
import weft.protocol.HttpApi;
import weft.protocol.Limits;
import weft.protocol.ProblemException;

/**
 * Passes an uploaded tar stream on, and ends it at the point where the service must refuse it. The
 * JDK's client reads no reply until it has sent the whole body, which may never end.
 */
final class BundleRelay implements AutoCloseable {
  private static final int MOST_PADDING = 1 << 20;

  private final Pipe pipe = Pipe.open();
  private volatile @Nullable ProblemException tooSlow;

  private BundleRelay(InputStream body, long mostOfFirstFile) throws IOException {
    Thread.ofPlatform()
        .daemon()
        .name("relaying an upload")
        .start(() -> pass(body, mostOfFirstFile));
  }

  /** A body that is known to be under 100 kB can be passed on whole. */
  static boolean isNeedless(RoutingContext context) {
    String length = context.request().getHeader("Content-Length");
    return length != null
        && length.length() <= 5
        && context.request().getHeader("Transfer-Encoding") == null;
  }

  static BundleRelay ofTree(InputStream body) throws IOException {
    return new BundleRelay(body, Long.MAX_VALUE);
  }

  /** The service notices a manifest's length only a buffer past the limit. */
  static BundleRelay ofCheckin(InputStream body) throws IOException {
    return new BundleRelay(body, Limits.JSON_BYTES + (1L << 20));
  }

  KeepAlive.Answer send(HttpApi service, String route, RoutingContext context) throws IOException {
    try {
      return Forward.sendBundle(
          service, route, Forward.upload(Channels.newInputStream(pipe.source())), context);
    } catch (ProblemException e) {
      throw requireNonNullElse(tooSlow, e);
    }
  }

  @Override
  public void close() throws IOException {
    pipe.source().close();
  }

  private void pass(InputStream body, long mostOfFirstFile) {
    try (OutputStream out = Channels.newOutputStream(pipe.sink())) {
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
    } catch (IOException | ProblemException _) {
      // The service meets the same fault, or a stream that is cut short, and gives the answer.
    }
  }

  private InputStream copying(InputStream in, OutputStream copy) {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        try {
          int read = in.read(bytes, offset, length);
          copy.write(bytes, offset, Math.max(read, 0));
          return read;
        } catch (ProblemException e) {
          // The service only sees the stream end.
          tooSlow = e;
          throw e;
        }
      }
    };
  }
}
