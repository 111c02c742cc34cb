package weft.protocol;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;

/** One replica that is called, and whether it still answers. */
final class Server {
  /** How long a server may leave a health check unanswered before calls to it are given up. */
  private static final Duration DEAD_AFTER = Duration.ofSeconds(12);

  private static final Duration SHUNNED_FOR = Duration.ofSeconds(15);

  final URI base;
  private final HttpClient client;
  private final AtomicBoolean probing = new AtomicBoolean();
  private volatile long shunnedUntil = System.nanoTime();

  Server(URI base, HttpClient client) {
    this.base = URI.create(base.toString().replaceFirst("/+$", ""));
    this.client = client;
  }

  boolean isShunned() {
    return shunnedUntil - System.nanoTime() > 0;
  }

  /**
   * Work may take long, so a call and its reply are given up only once the server itself is silent.
   */
  HttpResponse<InputStream> send(HttpRequest request) throws IOException, InterruptedException {
    CompletableFuture<HttpResponse<InputStream>> reply =
        client.sendAsync(
            request,
            _ ->
                HttpResponse.BodySubscribers.mapping(
                    HttpResponse.BodySubscribers.ofInputStream(), Watched::new));
    try (CallWatchdog callWatchdog = new CallWatchdog(this, () -> reply.cancel(true))) {
      try {
        return reply.get();
      } catch (ExecutionException | CancellationException e) {
        shunnedUntil = System.nanoTime() + SHUNNED_FOR.toNanos();
        throw callWatchdog.explain(
            e.getCause() instanceof IOException cause
                ? cause
                : new IOException(e.getCause() == null ? e : e.getCause()));
      } catch (InterruptedException e) {
        reply.cancel(true);
        throw e;
      }
    }
  }

  /** Any answer will do. */
  void probe(Runnable ifSilent) {
    if (probing.compareAndSet(false, true)) {
      var _ =
          client
              .sendAsync(
                  HttpRequest.newBuilder(URI.create(base + "/q/health/live"))
                      .timeout(DEAD_AFTER)
                      .build(),
                  HttpResponse.BodyHandlers.discarding())
              .whenComplete(
                  (_, failure) -> {
                    probing.set(false);
                    if (failure != null && failure.getCause() instanceof HttpTimeoutException) {
                      ifSilent.run();
                    }
                  });
    }
  }

  private final class Watched extends FilterInputStream {
    Watched(InputStream body) {
      super(body);
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      try (CallWatchdog callWatchdog = new CallWatchdog(Server.this, in)) {
        try {
          return in.read(bytes, offset, length);
        } catch (IOException e) {
          throw callWatchdog.explain(e);
        }
      }
    }
  }
}
