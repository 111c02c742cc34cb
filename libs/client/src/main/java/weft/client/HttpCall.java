package weft.client;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.HttpRetryException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import weft.chunks.Compression;
import weft.files.BlockInputStream;

/**
 * One request to one server, and its reply. Work may take long, so a wait is given up early only
 * once the server itself is silent. A socket's wait cannot be ended from outside, so it is done on
 * another thread.
 */
final class HttpCall {
  private static final int BUFFER = 128 << 10;
  private static final Duration PROBE_EVERY = Duration.ofSeconds(2);

  /** Also frees the thread of a wait that was given up. */
  private static final Duration LONGEST_SILENCE = Duration.ofHours(7);

  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          Thread.ofPlatform().daemon().name("calling a server").factory());

  private final Replica server;
  private final ApiRequest call;
  private final Map<String, String> headers;
  private final HttpURLConnection connection;
  private boolean begun;
  private boolean givenUp;

  HttpCall(Replica server, ApiRequest call, Map<String, String> headers) throws IOException {
    this.server = server;
    this.call = call;
    this.headers = headers;
    connection = server.connection(call.target());
    connection.setRequestMethod(call.method);
    connection.setReadTimeout((int) LONGEST_SILENCE.toMillis());
    connection.setRequestProperty("Accept-Encoding", Compression.ENCODING);
    headers.forEach(connection::setRequestProperty);
    if (call.body != null) {
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", call.mediaType);
      if (call.body.isCompressed()) {
        connection.setRequestProperty("Content-Encoding", Compression.ENCODING);
      }
      // Without a streaming mode, the JDK would buffer the body, and might send it twice.
      if (call.body.length().isPresent()) {
        connection.setFixedLengthStreamingMode(call.body.length().getAsLong());
      } else {
        connection.setChunkedStreamingMode(BUFFER);
      }
    }
  }

  /** {@code timeout} is for the reply's headers. */
  HttpReply send(Duration timeout) throws IOException {
    try {
      int status = await(this::request, timeout);
      if (status == HttpURLConnection.HTTP_UNAUTHORIZED && call.body != null) {
        return refusalOfToken(timeout);
      }
      InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream();
      return new HttpReply(
          status, connection, body == null ? InputStream.nullInputStream() : decoded(body));
    } catch (IOException e) {
      server.noteFailure();
      throw e;
    }
  }

  private InputStream decoded(InputStream body) throws IOException {
    long length = connection.getContentLengthLong();
    InputStream in =
        new BufferedInputStream(
            new ReplyBody(body), length < 0 ? BUFFER : Math.clamp(length, 1, BUFFER));
    return Compression.ENCODING.equals(connection.getContentEncoding())
        ? Compression.decompressing(in)
        : in;
  }

  /**
   * After a streamed request, the JDK drops the body of a 401. A GET is refused in the same words.
   */
  private HttpReply refusalOfToken(Duration timeout) throws IOException {
    HttpReply reply =
        new HttpCall(server, new ApiRequest("GET").path(call.target()), headers).send(timeout);
    if (reply.status() != HttpURLConnection.HTTP_UNAUTHORIZED) {
      reply.body().close();
      throw new IOException("it refused the token only once");
    }
    return reply;
  }

  /** Whether the server may have seen some of the request. */
  synchronized boolean hasBegun() {
    return begun;
  }

  private int request() throws IOException {
    try {
      connection.connect();
      begin();
      if (call.body != null) {
        // It is closed only on success, since that tells the server that the body is whole.
        OutputStream out = connection.getOutputStream();
        call.body.writeTo(out);
        out.close();
      }
      return connection.getResponseCode();
    } catch (HttpRetryException e) {
      return e.responseCode();
    } catch (IOException | RuntimeException e) {
      connection.disconnect();
      throw e;
    }
  }

  private synchronized void begin() throws IOException {
    if (givenUp) {
      throw new InterruptedIOException("the call was given up");
    }
    begun = true;
  }

  private int await(Callable<Integer> work, Duration timeout) throws IOException {
    Future<Integer> result = THREADS.submit(work);
    long start = System.nanoTime();
    while (true) {
      long left = timeout.toNanos() - (System.nanoTime() - start);
      try {
        return result.get(Math.min(left, PROBE_EVERY.toNanos()), TimeUnit.NANOSECONDS);
      } catch (TimeoutException _) {
        if (left <= PROBE_EVERY.toNanos()
            || server.wasFoundSilentAfter(start + PROBE_EVERY.toNanos())) {
          giveUp();
          throw new SocketTimeoutException("it timed out");
        }
        THREADS.execute(server::probe);
      } catch (InterruptedException _) {
        giveUp();
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted");
      } catch (ExecutionException e) {
        switch (e.getCause()) {
          case IOException failure -> throw failure;
          case RuntimeException failure -> throw failure;
          case Error failure -> throw failure;
          case null, default -> throw new IllegalStateException(e);
        }
      }
    }
  }

  private synchronized void giveUp() {
    givenUp = true;
    THREADS.execute(connection::disconnect);
  }

  private synchronized boolean isGivenUp() {
    return givenUp;
  }

  private final class ReplyBody extends BlockInputStream {
    private final InputStream in;
    private long missing = connection.getContentLengthLong();

    ReplyBody(InputStream in) {
      this.in = in;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      if (missing == 0) {
        return -1;
      }
      if (isGivenUp()) {
        throw new SocketTimeoutException("it timed out");
      }
      // What has arrived cannot stall, so it needs no other thread.
      int ready = missing > 0 ? in.available() : 0;
      int count =
          ready > 0
              ? in.read(bytes, offset, Math.min(length, ready))
              : await(() -> in.read(bytes, offset, length), LONGEST_SILENCE);
      if (count < 0 && missing > 0) {
        throw new EOFException("the reply is cut short");
      }
      missing = count < 0 ? 0 : missing - count;
      return count;
    }

    /** Each read is handed to another thread, so they are as few as can be. */
    @Override
    public long transferTo(OutputStream out) throws IOException {
      byte[] buffer = new byte[(int) (missing < 0 ? BUFFER : Math.min(BUFFER, missing))];
      long total = 0;
      for (int count; (count = read(buffer, 0, buffer.length)) >= 0; total += count) {
        out.write(buffer, 0, count);
      }
      return total;
    }

    /** Closing would wait for a read that was given up. */
    @Override
    public void close() throws IOException {
      if (!isGivenUp()) {
        in.close();
      }
    }
  }
}
