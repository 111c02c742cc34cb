package weft.e2e;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Optional;
import weft.protocol.HttpApi;

/** Passes requests on to a gateway, and loses the answers to those for one route. */
final class DeafProxy implements AutoCloseable {
  private final HttpServer server;
  private final URI gateway;
  private final String route;

  DeafProxy(URI gateway, String route) throws IOException {
    this.gateway = gateway;
    this.route = route;
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", this::pass);
    server.start();
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  private void pass(HttpExchange exchange) throws IOException {
    String token = exchange.getRequestHeaders().getFirst("Authorization").replace("Bearer ", "");
    HttpApi api = new HttpApi("the gateway", gateway, token);
    HttpRequest.Builder request =
        api.request(exchange.getRequestURI().toString())
            .method(
                exchange.getRequestMethod(),
                HttpRequest.BodyPublishers.ofByteArray(exchange.getRequestBody().readAllBytes()));
    Optional.ofNullable(exchange.getRequestHeaders().getFirst("Content-Type"))
        .ifPresent(type -> request.header("Content-Type", type));
    try (exchange;
        InputStream answer = api.send(request).body()) {
      if (!exchange.getRequestURI().getPath().endsWith(route)) {
        exchange.sendResponseHeaders(200, 0);
        answer.transferTo(exchange.getResponseBody());
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
