package weft.client;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.security.cert.CertPathBuilderException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.protocol.Codec;
import weft.protocol.Headers;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;

/**
 * A service or gateway, with the credential that it is called with. Every failure of a call is a
 * {@link ProblemException}: the server's own, or {@link Problem.Kind#UNAVAILABLE} when no whole
 * answer came.
 */
public final class Endpoint {
  private static final int MOST_WAITS = 5;

  private final String name;
  private final Replicas servers;
  private final Duration timeout;
  private final Supplier<Map<String, String>> headers;
  private final UnaryOperator<Payload> beforeParsing;

  /** {@code name} is what messages call the server. Answers must begin within a minute. */
  public Endpoint(String name, Replicas servers, String token) {
    this(
        name,
        servers,
        Duration.ofMinutes(1),
        () -> Map.of("Authorization", "Bearer ".concat(token), Headers.KEEP_ALIVE, "true"),
        reply -> reply);
  }

  public Endpoint(String name, URI base, String token) {
    this(name, new Replicas(List.of(base), Trust.USUAL), token);
  }

  private Endpoint(
      String name,
      Replicas servers,
      Duration timeout,
      Supplier<Map<String, String>> headers,
      UnaryOperator<Payload> beforeParsing) {
    this.beforeParsing = beforeParsing;
    this.name = name;
    this.servers = servers;
    this.timeout = timeout;
    this.headers = headers;
  }

  public Endpoint withTimeout(Duration limit) {
    return new Endpoint(name, servers, limit, headers, beforeParsing);
  }

  /** Passes each JSON reply through {@code step}, which may wait until there is memory for it. */
  public Endpoint beforeParsing(UnaryOperator<Payload> step) {
    return new Endpoint(name, servers, timeout, headers, step);
  }

  /** They are asked for at each request. */
  public Endpoint withHeaders(Supplier<Map<String, String>> more) {
    return new Endpoint(
        name,
        servers,
        timeout,
        () -> {
          Map<String, String> all = new HashMap<>(headers.get());
          all.putAll(more.get());
          return all;
        },
        beforeParsing);
  }

  /**
   * For the gateway, whose word on who is asking the services take; and for an agent's own name.
   */
  public Endpoint onBehalfOf(String caller) {
    return withHeaders(() -> Map.of(Headers.USER, caller));
  }

  /** Returns a successful reply's body, unparsed. The caller closes it. */
  public Payload open(ApiRequest call) {
    HttpReply reply = succeed(call);
    return Payload.of(reply.body(), reply.header(Headers.SHA256));
  }

  void send(ApiRequest call) {
    try (InputStream body = succeed(call).body()) {
      body.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw unavailable(e);
    }
  }

  <T> T read(ApiRequest call, Codec<T> codec) {
    try (Payload body = beforeParsing.apply(open(call))) {
      return Json.read(body.stream(), codec);
    } catch (IOException e) {
      throw unavailable(e);
    }
  }

  /** The caller closes the stream. */
  <T> Stream<T> stream(ApiRequest call, Codec<T> codec) {
    return Json.stream(succeed(call).body(), codec, this::unavailable);
  }

  /**
   * A rate limit is waited out a few times, unless the request is a stream, which cannot be sent
   * twice.
   */
  private HttpReply succeed(ApiRequest call) {
    try {
      for (int waits = 0; ; waits++) {
        HttpReply reply = servers.send(call, headers.get(), timeout);
        ProblemException refusal = reply.status() / 100 == 2 ? lateRefusal(reply) : refusal(reply);
        if (refusal == null) {
          return reply;
        }
        if (!call.isRepeatable()
            || waits == MOST_WAITS
            || (reply.status() != 429 && !refusal.is(Problem.Kind.TOO_MANY))) {
          throw refusal;
        }
        String seconds = reply.header("Retry-After");
        Thread.sleep(
            Duration.ofSeconds(
                seconds != null && seconds.matches("[0-9]") ? Integer.parseInt(seconds) : 1));
      }
    } catch (IOException e) {
      throw unavailable(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unavailable(new InterruptedIOException("interrupted"));
    }
  }

  /** Reads past what kept the call alive. Null if the answer follows. */
  private static @Nullable ProblemException lateRefusal(HttpReply reply) throws IOException {
    if (reply.header(Headers.KEEP_ALIVE) == null) {
      return null;
    }
    int sign;
    do {
      sign = reply.body().read();
    } while (sign == '\n');
    if (sign == '+') {
      return null;
    }
    try (InputStream body = reply.body()) {
      return new ProblemException(Json.read(body, Problem.class));
    }
  }

  private ProblemException refusal(HttpReply reply) throws IOException {
    try (InputStream body = reply.body()) {
      if (String.valueOf(reply.header("Content-Type")).startsWith(Problem.MEDIA_TYPE)) {
        return new ProblemException(Json.read(body, Problem.class));
      }
    }
    Problem.Kind kind = reply.status() >= 500 ? Problem.Kind.UNAVAILABLE : Problem.Kind.INVALID;
    return kind.because(
        name + " at " + servers + " answered HTTP " + reply.status(),
        "check that this is a Weft server's address");
  }

  private ProblemException unavailable(IOException failure) {
    OtherCertificateException other = OtherCertificateException.in(failure).orElse(null);
    if (other != null) {
      return Problem.Kind.UNAVAILABLE.because(
          "the certificate of "
              + name
              + " at "
              + servers
              + " is not the one that you trust, so nothing was sent; its fingerprint is "
              + other.shown,
          ServerReason.CERTIFICATE_CHANGED,
          servers);
    }
    String cause =
        failure instanceof SocketTimeoutException
            ? "it timed out"
            : failure.getCause() != null
                    && failure.getCause().getCause() instanceof CertPathBuilderException
                ? "its certificate is signed by no authority that this machine or WEFT_CA_FILE names"
                : IoErrors.describe(failure);
    String detail = name + " at " + servers + " did not answer: " + cause;
    return failure instanceof SSLException
        ? Problem.Kind.UNAVAILABLE.because(
            detail,
            "if its certificate is from your own authority, name that PEM file in WEFT_CA_FILE; if it is the server's own, log in again, or set WEFT_FINGERPRINT")
        : Problem.Kind.UNAVAILABLE.because(detail, ServerReason.UNREACHABLE);
  }
}
