package weft.service.http;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Priorities;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import org.jspecify.annotations.Nullable;
import weft.files.BlockInputStream;
import weft.protocol.routes.Routes;

/**
 * A request's body, for a worker thread that reads it as fast as it comes. Quarkus's own stream
 * wakes the worker, and then the event loop, for every piece of 64 KiB.
 */
final class BatchedBody extends BlockInputStream {
  private static final int WAKE_AT = 512 << 10;
  private static final int PAUSE_AT = 2 * WAKE_AT;
  private static final int PATIENCE_MILLIS = 20;
  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(1);

  private final HttpServerRequest request;
  private final Deque<Buffer> taken = new ArrayDeque<>();
  private int offset;

  // The event loop and the worker share these, under this object's lock.
  private final List<Buffer> arrived = new ArrayList<>();
  private int arrivedBytes;
  private boolean ended;
  private @Nullable Throwable failure;

  /** Sets it up for bodies of plain bytes, which are those of large files. */
  static final class Filter {
    /** Before any filter that asks for the body's stream. */
    @ServerRequestFilter(priority = Priorities.AUTHORIZATION)
    void install(ResteasyReactiveContainerRequestContext call, RoutingContext context) {
      HttpServerRequest request = context.request();
      if (Routes.BYTES.equals(request.getHeader("Content-Type"))
          && request.getHeader("Expect") == null
          && !request.isEnded()) {
        call.setEntityStream(new BatchedBody(request));
      }
    }
  }

  private BatchedBody(HttpServerRequest request) {
    this.request = request;
    request.handler(this::add).exceptionHandler(this::end).endHandler(_ -> end(null)).resume();
  }

  private synchronized void add(Buffer piece) {
    arrived.add(piece);
    arrivedBytes += piece.length();
    if (arrivedBytes >= PAUSE_AT) {
      request.pause();
    }
    if (arrivedBytes >= WAKE_AT) {
      notifyAll();
    }
  }

  private synchronized void end(@Nullable Throwable cause) {
    failure = ended ? failure : cause;
    ended = true;
    notifyAll();
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    if (taken.isEmpty() && take()) {
      request.resume();
    }
    int done = 0;
    while (done < length && !taken.isEmpty()) {
      Buffer piece = taken.getFirst();
      int count = Math.min(length - done, piece.length() - offset);
      piece.getBytes(offset, offset + count, bytes, from + done);
      done += count;
      offset += count;
      if (offset == piece.length()) {
        taken.removeFirst();
        offset = 0;
      }
    }
    return done == 0 && length > 0 ? -1 : done;
  }

  /** Takes nothing only at the end. Returns whether the request was paused. */
  private synchronized boolean take() throws IOException {
    try {
      for (long waited = 0;
          !ended && arrivedBytes < (waited == 0 ? WAKE_AT : 1);
          waited += PATIENCE_MILLIS) {
        if (waited > LONGEST_SILENCE.toMillis()) {
          throw new SocketTimeoutException("the request's body has stopped coming");
        }
        wait(PATIENCE_MILLIS);
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the service is stopping");
    }
    if (failure != null) {
      throw new IOException("the request's body broke off", failure);
    }
    boolean paused = arrivedBytes >= PAUSE_AT;
    taken.addAll(arrived);
    arrived.clear();
    arrivedBytes = 0;
    return paused && !ended;
  }
}
