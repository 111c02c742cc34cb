package weft.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;

/**
 * Calls one Weft server with a bearer token. Every failure is a {@link ProblemException}: the
 * server's own, or {@link Problem.Kind#UNAVAILABLE} when no whole answer came.
 */
public final class HttpApi {
  /** Names the user for whom the gateway calls a service. */
  public static final String USER_HEADER = "Weft-User";

  /** Carries the digest of a single file's content. */
  public static final String SHA256_HEADER = "Weft-Sha256";

  /**
   * In a request, lets the gateway keep a long call alive through proxies. In the reply, says that
   * it has: the status is then 200, and the body is newlines, and then {@code +} and the answer, or
   * {@code !} and a problem.
   */
  public static final String KEEP_ALIVE_HEADER = "Weft-Keep-Alive";

  private static final int TOO_MANY = 429;
  private static final int MOST_WAITS = 5;
  private static final String JSON = "application/json";
  private final String name;
  private final Replicas servers;
  private final String token;
  private final Duration timeout;
  private final Supplier<Map<String, String>> headers;

  /** {@code name} is what messages call the server. Answers must begin within a minute. */
  public HttpApi(String name, Replicas servers, String token) {
    this(name, servers, token, Duration.ofMinutes(1), Map::of);
  }

  public HttpApi(String name, URI base, String token) {
    this(name, new Replicas(List.of(base), Optional.empty()), token);
  }

  private HttpApi(
      String name,
      Replicas servers,
      String token,
      Duration timeout,
      Supplier<Map<String, String>> headers) {
    this.name = name;
    this.servers = servers;
    this.token = token;
    this.timeout = timeout;
    this.headers = headers;
  }

  public HttpApi withTimeout(Duration limit) {
    return new HttpApi(name, servers, token, limit, headers);
  }

  /** They are asked for at each request. */
  public HttpApi withHeaders(Supplier<Map<String, String>> more) {
    return new HttpApi(
        name,
        servers,
        token,
        timeout,
        () -> {
          Map<String, String> all = new HashMap<>(headers.get());
          all.putAll(more.get());
          return all;
        });
  }

  /**
   * For the gateway, whose word on who is asking the services take; and for an agent's own name.
   */
  public HttpApi onBehalfOf(String caller) {
    return withHeaders(() -> Map.of(USER_HEADER, caller));
  }

  /** Makes text safe as one path segment or query value. */
  public static String encode(Object text) {
    return URLEncoder.encode(text.toString(), UTF_8).replace("+", "%20");
  }

  public <T> T get(String route, Class<T> reply) {
    return read(send(request(route)), in -> Json.read(in, reply));
  }

  public <T> List<T> list(String route, Class<T> element) {
    return read(send(request(route)), in -> Json.readList(in, element));
  }

  /**
   * Reads every page of a route that has no query yet, and takes an item's key as {@code after}.
   */
  public <T> List<T> listAll(String route, Class<T> element, Function<T, Object> key) {
    String first = route + "?limit=" + Limits.PAGE;
    List<T> all = new ArrayList<>();
    for (List<T> page = list(first, element);
        !page.isEmpty();
        page = list(first + "&after=" + encode(key.apply(page.getLast())), element)) {
      all.addAll(page);
    }
    return all;
  }

  public <T> T post(String route, Object body, Class<T> reply) {
    return read(send(posting(route, body)), in -> Json.read(in, reply));
  }

  /** Posts JSON to a route that answers with no body. */
  public void post(String route, Object body) {
    read(send(posting(route, body)), InputStream::readAllBytes);
  }

  /** Posts to a route that takes no body. */
  public <T> T trigger(String route, Class<T> reply) {
    return read(send(request(route).POST(BodyPublishers.noBody())), in -> Json.read(in, reply));
  }

  /** The same, where it answers with none. */
  public void trigger(String route) {
    read(send(request(route).POST(BodyPublishers.noBody())), InputStream::readAllBytes);
  }

  public void delete(String route) {
    read(send(request(route).DELETE()), InputStream::readAllBytes);
  }

  /** Posts a bundle. */
  public <T> T upload(String route, BodyPublisher bundle, Class<T> reply) {
    return read(
        send(request(route).header("Content-Type", BundleWriter.MEDIA_TYPE).POST(bundle)),
        in -> Json.read(in, reply));
  }

  /** The same, to a route that answers with no body. */
  public void upload(String route, BodyPublisher bundle) {
    read(
        send(request(route).header("Content-Type", BundleWriter.MEDIA_TYPE).POST(bundle)),
        InputStream::readAllBytes);
  }

  /** Gets a streamed reply. The caller closes its body. */
  public HttpResponse<InputStream> open(String route) {
    return send(request(route));
  }

  /** Posts JSON for a streamed reply. The caller closes its body. */
  public HttpResponse<InputStream> open(String route, Object body) {
    return send(posting(route, body));
  }

  /** Starts a request to a route, given with its leading slash and its query. */
  public HttpRequest.Builder request(String route) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(servers.first() + route))
            .timeout(timeout)
            .header("Authorization", "Bearer " + token)
            .header(KEEP_ALIVE_HEADER, "true");
    headers.get().forEach(request::header);
    return request;
  }

  /**
   * Sends a request, and returns a successful reply. The caller closes its body. A rate limit is
   * waited out a few times, unless the request is a stream, which cannot be sent twice.
   */
  public HttpResponse<InputStream> send(HttpRequest.Builder builder) {
    HttpRequest request = builder.build();
    boolean repeatable =
        request.bodyPublisher().map(body -> body.contentLength() >= 0).orElse(true);
    try {
      for (int waits = 0; ; waits++) {
        HttpResponse<InputStream> response = servers.send(request);
        ProblemException refusal =
            response.statusCode() / 100 == 2 ? lateRefusal(response) : refusal(response);
        if (refusal == null) {
          return response;
        } else if (!repeatable
            || waits == MOST_WAITS
            || (response.statusCode() != TOO_MANY && !refusal.is(Problem.Kind.TOO_MANY))) {
          throw refusal;
        }
        Thread.sleep(
            Duration.ofSeconds(
                response
                    .headers()
                    .firstValue("Retry-After")
                    .filter(seconds -> seconds.matches("[0-9]"))
                    .map(Integer::parseInt)
                    .orElse(1)));
      }
    } catch (IOException e) {
      throw unavailable(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unavailable(new InterruptedIOException("interrupted"));
    }
  }

  private HttpRequest.Builder posting(String route, Object body) {
    return request(route).header("Content-Type", JSON).POST(inPieces(Json.bytes(body)));
  }

  /** The JDK's own publisher would first copy all of it. */
  private static BodyPublisher inPieces(byte[] bytes) {
    return BodyPublishers.fromPublisher(
        BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(bytes)), bytes.length);
  }

  /** Reads past what kept the call alive. Null if the answer follows. */
  private static @Nullable ProblemException lateRefusal(HttpResponse<InputStream> response)
      throws IOException {
    if (response.headers().firstValue(KEEP_ALIVE_HEADER).isEmpty()) {
      return null;
    }
    int sign;
    do {
      sign = response.body().read();
    } while (sign == '\n');
    if (sign == '+') {
      return null;
    }
    try (InputStream body = response.body()) {
      return new ProblemException(Json.read(body, Problem.class));
    }
  }

  private ProblemException refusal(HttpResponse<InputStream> response) throws IOException {
    try (InputStream body = response.body()) {
      if (response.headers().firstValue("Content-Type").orElse("").startsWith(Problem.MEDIA_TYPE)) {
        return new ProblemException(Json.read(body, Problem.class));
      }
    }
    int status = response.statusCode();
    Problem.Kind kind = status >= 500 ? Problem.Kind.UNAVAILABLE : Problem.Kind.INVALID;
    return kind.because(
        name + " at " + servers + " answered HTTP " + status,
        "check that this is a Weft server's address");
  }

  private <T> T read(HttpResponse<InputStream> response, BodyReader<T> reader) {
    try (InputStream body = response.body()) {
      return reader.read(body);
    } catch (IOException e) {
      throw unavailable(e);
    }
  }

  private ProblemException unavailable(IOException failure) {
    String cause =
        failure instanceof HttpTimeoutException ? "it timed out" : IoErrors.describe(failure);
    return Problem.Kind.UNAVAILABLE.because(
        name + " at " + servers + " did not answer: " + cause,
        failure instanceof SSLException
            ? "if its certificate is from your own authority, name that PEM file in WEFT_CA_FILE"
            : "try again once it is running; `weft up` starts the embedded stack");
  }

  private interface BodyReader<T> {
    T read(InputStream body) throws IOException;
  }
}
