package weft.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Codecs;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.history.ProjectSettings;
import weft.protocol.routes.Routes;

class EndpointTest {
  private static final ProjectName APP = new ProjectName("app");
  private static final ProjectSettings JOINT = new ProjectSettings(true);

  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile HttpHandler answer = exchange -> reply(exchange, 200, JOINT);
  private HttpServer server;
  private Endpoint endpoint;
  private HistoryClient history;

  @BeforeEach
  void serve() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          requests.add(
              (exchange.getRequestMethod() + " " + exchange.getRequestURI() + " " + body).strip());
          answer.handle(exchange);
        });
    // A call that is slow on a busy machine brings a health check, which is not a try.
    server.createContext("/q/health", HttpExchange::close);
    server.start();
    endpoint = new Endpoint("the server", url(server.getAddress().getPort()), "token");
    history = new HistoryClient(endpoint);
  }

  @AfterEach
  void stop() {
    server.stop(0);
    threads.shutdownNow();
  }

  @Test
  void parametersAreEncodedAndNullOnesLeftOut() {
    answer = exchange -> reply(exchange, 200, List.of());

    history.changesets(APP, null, 7L, 5, new ProjectPath("a b/&c=é+"), null, null, null, null);

    assertThat(requests)
        .containsExactly(
            "GET /api/v1/projects/app/changesets?before=7&limit=5&path=a%20b%2F%26c%3D%C3%A9%2B");
  }

  @Test
  void aNameCannotAddressAnotherRoute() {
    ArchiveClient archive = new ArchiveClient(endpoint);

    archive.removePlan("../discs?x");
    for (String name : List.of("", ".", "..")) {
      assertThatThrownBy(() -> archive.removePlan(name)).hasMessageContaining("is not a name");
    }

    assertThat(requests).containsExactly("DELETE /api/v1/plans/..%2Fdiscs%3Fx");
  }

  @Test
  void aRateLimitIsWaitedOutWithTheSameBody() {
    answer =
        exchange -> {
          if (requests.size() <= 2) {
            slowDown(exchange);
          } else {
            reply(exchange, 200, JOINT);
          }
        };

    assertThat(history.changeSettings(APP, JOINT)).isEqualTo(JOINT);
    assertThat(requests)
        .hasSize(3)
        .containsOnly("POST /api/v1/projects/app/settings {\"joint\":true}");
  }

  @Test
  void aLimitThatLastsIsReported() {
    answer = EndpointTest::slowDown;

    assertThatThrownBy(() -> history.settings(APP)).hasMessage("slow down");
    assertThat(requests).hasSize(6);
  }

  @Test
  void aStreamIsNeverSentTwice() {
    answer = EndpointTest::slowDown;

    assertThatThrownBy(
            () -> history.checkIn(APP, Payload.of(new ByteArrayInputStream(new byte[] {'x'}))))
        .hasMessage("slow down");
    assertThat(requests).containsExactly("POST /api/v1/projects/app/checkins x");
  }

  @Test
  void aWriteWhoseAnswerIsLostIsNotSentAgain() {
    answer = HttpExchange::close;

    assertThatThrownBy(() -> history.changeSettings(APP, JOINT))
        .hasMessageContaining("did not answer");
    assertThat(requests).hasSize(1);
  }

  @Test
  void aBodyThatFailsNeverArrivesAsAWholeOne() {
    Payload failing =
        Payload.writtenBy(
            out -> {
              out.write(new byte[200_000]);
              throw Problem.Kind.TOO_SLOW.because("it trickled");
            });

    assertThatThrownBy(() -> history.checkIn(APP, failing)).hasMessage("it trickled");
    history.settings(APP);
    assertThat(requests).containsExactly("GET /api/v1/projects/app/settings");
  }

  @Test
  void aRefusedTokenIsExplainedAlsoAfterAPost() {
    answer =
        exchange -> {
          exchange.getResponseHeaders().add("WWW-Authenticate", "Bearer");
          reply(exchange, 401, Problem.Kind.UNAUTHENTICATED.because("no such token").problem());
        };

    assertThatThrownBy(() -> history.settings(APP)).hasMessage("no such token");
    assertThatThrownBy(() -> history.changeSettings(APP, JOINT)).hasMessage("no such token");
  }

  @Test
  void aReplyThatIsCutShortFailsWhetherOrNotItGaveItsLength() {
    for (long length : List.of(0L, 100L)) {
      answer =
          exchange -> {
            exchange.sendResponseHeaders(200, length);
            exchange.getResponseBody().write(new byte[10]);
            exchange.getResponseBody().flush();
            throw new IOException("cut");
          };

      assertThatThrownBy(() -> history.export(APP).stream().readAllBytes())
          .isInstanceOf(IOException.class);
    }
  }

  @Test
  void aServerThatDoesNotBeginToAnswerTimesOut() {
    answer = _ -> {};

    assertThatThrownBy(() -> history.withTimeout(Duration.ofMillis(100)).settings(APP))
        .hasMessageContaining("it timed out");
  }

  @Test
  void aWriteGoesToTheNextReplicaIfOneCannotBeReached() throws IOException {
    int closed;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      closed = socket.getLocalPort();
    }
    Replicas both =
        new Replicas(List.of(url(closed), url(server.getAddress().getPort())), Trust.USUAL);

    new HistoryClient(new Endpoint("the server", both, "token")).changeSettings(APP, JOINT);

    assertThat(requests).hasSize(1);
  }

  @Test
  void aListIsStreamedInBothDirections() {
    List<Long> numbers = LongStream.range(0, 50_000).boxed().toList();
    answer = exchange -> reply(exchange, 200, numbers);

    try (Stream<Long> reply =
        endpoint.stream(
            ApiRequest.raw("POST", "/n").jsonStream(Codecs.LONG, numbers.stream()), Codecs.LONG)) {
      assertThat(reply.toList()).isEqualTo(numbers);
    }
    assertThat(requests).containsExactly("POST /n " + Json.write(numbers));
  }

  private static URI url(int port) {
    return URI.create("http://127.0.0.1:" + port);
  }

  private static void slowDown(HttpExchange exchange) throws IOException {
    exchange.getResponseHeaders().add("Retry-After", "0");
    reply(exchange, 429, Problem.Kind.TOO_MANY.because("slow down").problem());
  }

  private static void reply(HttpExchange exchange, int status, Object body) throws IOException {
    exchange
        .getResponseHeaders()
        .add("Content-Type", status == 200 ? Routes.JSON : Problem.MEDIA_TYPE);
    exchange.sendResponseHeaders(status, 0);
    Json.write(body, exchange.getResponseBody());
    exchange.close();
  }
}
