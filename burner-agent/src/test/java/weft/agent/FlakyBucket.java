package weft.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A bucket in memory, whose images fail as it is told. */
final class FlakyBucket implements AutoCloseable {
  final AtomicInteger imagesStored = new AtomicInteger();
  volatile boolean refusesImages;

  /** A read of an image is cut off after this many bytes. */
  volatile int bytesPerRead = Integer.MAX_VALUE;

  private final Map<String, byte[]> objects = new ConcurrentHashMap<>();
  private final HttpServer server =
      HttpServer.create(
          new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", this::serve);

  FlakyBucket() throws IOException {
    server.start();
  }

  Optional<String> setting(String name) {
    return Optional.ofNullable(
        Map.of(
                "weft.s3.endpoint",
                "http://127.0.0.1:" + server.getAddress().getPort(),
                "weft.s3.access-key",
                "key",
                "weft.s3.secret-key",
                "secret")
            .get(name));
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      String key = exchange.getRequestURI().getPath();
      byte[] body = exchange.getRequestBody().readAllBytes();
      boolean image = key.endsWith(".iso");
      if (image && refusesImages) {
        exchange.sendResponseHeaders(503, -1);
      } else if (exchange.getRequestMethod().equals("PUT")) {
        objects.put(key, unchunked(body, exchange));
        imagesStored.addAndGet(image ? 1 : 0);
        exchange.sendResponseHeaders(200, -1);
      } else if (objects.containsKey(key)) {
        send(objects.get(key), image ? bytesPerRead : Integer.MAX_VALUE, exchange);
      } else {
        byte[] error = "<Error><Code>NoSuchKey</Code></Error>".getBytes(UTF_8);
        exchange.sendResponseHeaders(404, error.length);
        exchange.getResponseBody().write(error);
      }
    }
  }

  private static void send(byte[] object, int most, HttpExchange exchange) throws IOException {
    String range = exchange.getRequestHeaders().getFirst("Range");
    int first = range == null ? 0 : Integer.parseInt(range.replaceAll("[^0-9]", ""));
    if (range != null) {
      exchange
          .getResponseHeaders()
          .add("Content-Range", "bytes " + first + "-" + (object.length - 1) + "/" + object.length);
    }
    exchange.sendResponseHeaders(range == null ? 200 : 206, object.length - first);
    exchange.getResponseBody().write(object, first, Math.min(most, object.length - first));
    exchange.getResponseBody().flush();
  }

  /** Without TLS, the client may sign a body in chunks. */
  private static byte[] unchunked(byte[] body, HttpExchange exchange) {
    if (!exchange.getRequestHeaders().containsKey("x-amz-decoded-content-length")) {
      return body;
    }
    String text = new String(body, ISO_8859_1);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int at = 0, size;
        (size = Integer.parseInt(text.substring(at, text.indexOf(';', at)), 16)) > 0;
        at += size + 2) {
      at = text.indexOf("\r\n", at) + 2;
      out.write(body, at, size);
    }
    return out.toByteArray();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
