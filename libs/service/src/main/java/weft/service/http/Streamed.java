package weft.service.http;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jboss.logging.Logger;
import weft.files.Durable;
import weft.protocol.routes.Routes;

/**
 * Streams a reply from a worker thread, at the client's pace. Once bytes have left, a failure cuts
 * the connection, so that no client can take part of a reply for the whole.
 */
public final class Streamed extends OutputStream {

  private static final Logger LOG = Logger.getLogger(Streamed.class);
  private static final int CHUNK = 128 << 10;
  private static final Duration STALLED_CLIENT = Duration.ofMinutes(10);

  private final HttpServerResponse response;
  private final String mediaType;
  private Buffer chunk = Buffer.buffer();
  private io.vertx.core.Future<Void> leaving = io.vertx.core.Future.succeededFuture();
  private boolean begun;

  private Streamed(HttpServerResponse response, String mediaType) {
    this.response = response;
    this.mediaType = mediaType.equals(Routes.TEXT) ? mediaType + ";charset=UTF-8" : mediaType;
    begun = response.headWritten();
  }

  /** A failure before the first chunk has left is thrown, and so becomes a problem reply. */
  public static void reply(RoutingContext context, String mediaType, Durable.Content content)
      throws IOException {
    Streamed out = new Streamed(context.response(), mediaType);
    try {
      content.writeTo(out);
      out.begin();
      out.await(out.response.end(out.chunk));
    } catch (IOException | RuntimeException e) {
      if (!out.begun) {
        throw e;
      }
      LOG.warnf("the reply to %s was cut short: %s", context.request().path(), e.getMessage());
      // Waited for, or the framework would first end the reply in good order.
      out.await(context.request().connection().close());
    }
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int taken = 0; taken < length; ) {
      int count = Math.min(length - taken, CHUNK - chunk.length());
      chunk.appendBytes(bytes, offset + taken, count);
      taken += count;
      if (chunk.length() == CHUNK) {
        begin();
        // One chunk leaves while the next is filled.
        await(leaving);
        leaving = response.write(chunk);
        chunk = Buffer.buffer(CHUNK);
      }
    }
  }

  private void begin() {
    if (!response.headWritten()) {
      response.setChunked(true).putHeader("Content-Type", mediaType);
    }
    begun = true;
  }

  private void await(io.vertx.core.Future<Void> written) throws IOException {
    try {
      written
          .toCompletionStage()
          .toCompletableFuture()
          .get(STALLED_CLIENT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException("the client stopped reading", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the service is stopping");
    }
  }
}
