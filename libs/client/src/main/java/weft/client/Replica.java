package weft.client;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.HttpsURLConnection;

/** One server that is called, and whether it still answers. */
final class Replica {
  private static final int CONNECT_MILLIS = 5_000;

  /** How long a server may leave a health check unanswered before calls to it are given up. */
  private static final int DEAD_AFTER_MILLIS = 12_000;

  private static final Duration LAST_IN_TURN_FOR = Duration.ofSeconds(15);

  static {
    // The JDK keeps only 5 idle connections to a server, and a busy gateway uses more.
    System.getProperties().putIfAbsent("http.maxConnections", "200");
  }

  final String base;
  private final Trust trust;
  private final AtomicBoolean probing = new AtomicBoolean();
  private volatile long lastInTurnUntil = System.nanoTime();
  private volatile long foundSilent = System.nanoTime();

  Replica(URI url, Trust trust) {
    String address = url.toString();
    while (address.endsWith("/")) {
      address = address.substring(0, address.length() - 1);
    }
    base = address;
    this.trust = trust;
  }

  /** The JDK's newer client takes twice as long to start. */
  HttpURLConnection connection(String target) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(base.concat(target)).toURL().openConnection();
    if (connection instanceof HttpsURLConnection secure) {
      trust.applyTo(secure);
    }
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(CONNECT_MILLIS);
    return connection;
  }

  void noteFailure() {
    lastInTurnUntil = System.nanoTime() + LAST_IN_TURN_FOR.toNanos();
  }

  boolean hasFailedLately() {
    return lastInTurnUntil - System.nanoTime() > 0;
  }

  boolean wasFoundSilentAfter(long nanoTime) {
    return foundSilent - nanoTime > 0;
  }

  /** Asks whether it is alive, unless another thread is asking. Any answer will do. */
  void probe() {
    if (!probing.compareAndSet(false, true)) {
      return;
    }
    try {
      HttpURLConnection connection = connection("/q/health/live");
      connection.setReadTimeout(DEAD_AFTER_MILLIS);
      connection.getInputStream().close();
    } catch (SocketTimeoutException _) {
      foundSilent = System.nanoTime();
    } catch (IOException _) {
      // It refused, so it is not silent.
    } finally {
      probing.set(false);
    }
  }
}
