package weft.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HttpApiTest {
  private final List<String> bodies = new CopyOnWriteArrayList<>();
  private volatile int refusals;
  private HttpServer server;
  private HttpApi api;

  @BeforeEach
  void serve() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          bodies.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          boolean refuse = bodies.size() <= refusals;
          exchange.getResponseHeaders().add("Retry-After", "0");
          exchange
              .getResponseHeaders()
              .add("Content-Type", refuse ? Problem.MEDIA_TYPE : "application/json");
          exchange.sendResponseHeaders(refuse ? 429 : 200, 0);
          exchange
              .getResponseBody()
              .write(
                  Json.write(refuse ? Problem.Kind.TOO_MANY.because("slow down").problem() : "done")
                      .getBytes(UTF_8));
          exchange.close();
        });
    // A call that is slow on a busy machine brings a health check, which is not a try.
    server.createContext("/q/health", HttpExchange::close);
    server.start();
    api =
        new HttpApi(
            "the server", URI.create("http://127.0.0.1:" + server.getAddress().getPort()), "token");
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void aRateLimitIsWaitedOutWithTheSameBody() {
    refusals = 2;

    assertThat(api.post("/", 7, String.class)).isEqualTo("done");
    assertThat(bodies).containsExactly("7", "7", "7");
  }

  @Test
  void aLimitThatLastsIsReported() {
    refusals = 100;

    assertThatThrownBy(() -> api.get("/", String.class)).hasMessage("slow down");
    assertThat(bodies).hasSize(6);
  }

  @Test
  void aStreamIsNeverSentTwice() {
    refusals = 1;
    InputStream once = new ByteArrayInputStream(new byte[] {'x'});

    assertThatThrownBy(
            () ->
                api.upload("/", HttpRequest.BodyPublishers.ofInputStream(() -> once), String.class))
        .hasMessage("slow down");
    assertThat(bodies).containsExactly("x");
  }
}
