package weft.e2e.harness;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import weft.client.ApiRequest;
import weft.client.Endpoint;
import weft.protocol.Payload;

/** Passes requests on to a gateway, and loses the answers to those for one route. */
public final class DeafProxy implements AutoCloseable {
  private final HttpServer server;
  private final URI gateway;
  private final String route;

  public DeafProxy(URI gateway, String route) throws IOException {
    this.gateway = gateway;
    this.route = route;
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", this::pass);
    server.start();
  }

  public URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  private void pass(HttpExchange exchange) throws IOException {
    String token = exchange.getRequestHeaders().getFirst("Authorization").replace("Bearer ", "");
    ApiRequest call =
        ApiRequest.raw(exchange.getRequestMethod(), exchange.getRequestURI().toString());
    if (exchange.getRequestMethod().equals("POST")) {
      call.body(
          exchange.getRequestHeaders().getFirst("Content-Type"),
          Payload.of(exchange.getRequestBody().readAllBytes()));
    }
    try (exchange;
        InputStream answer = new Endpoint("the gateway", gateway, token).open(call).stream()) {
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
