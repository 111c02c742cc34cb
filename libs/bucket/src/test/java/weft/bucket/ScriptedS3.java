package weft.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;

/** An endpoint on loopback that answers as a test says, for what a sound server never does. */
final class ScriptedS3 implements AutoCloseable {
  final Map<String, String> settings =
      new HashMap<>(Map.of("weft.s3.access-key", "key", "weft.s3.secret-key", "secret"));
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  interface Script {
    void answer(HttpExchange exchange) throws IOException, InterruptedException;
  }

  ScriptedS3(Script script) throws IOException {
    this(HttpServer.create(), "http", script);
  }

  private ScriptedS3(HttpServer server, String scheme, Script script) throws IOException {
    this.server = server;
    server.bind(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0);
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            script.answer(exchange);
          } catch (InterruptedException _) {
            // The test is over.
          }
        });
    server.start();
    settings.put("weft.s3.endpoint", scheme + "://127.0.0.1:" + server.getAddress().getPort());
  }

  static ScriptedS3 overTls(SSLContext context, Script script) throws IOException {
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(new HttpsConfigurator(context));
    return new ScriptedS3(server, "https", script);
  }

  Bucket bucket() {
    return new Bucket("s3://weft", name -> Optional.ofNullable(settings.get(name)));
  }

  Bucket bucket(Duration silence) {
    return new Bucket("s3://weft", name -> Optional.ofNullable(settings.get(name)), silence);
  }

  /** Takes any write, whole or in parts, and keeps nothing. */
  static void accept(HttpExchange exchange) throws IOException {
    exchange.getResponseHeaders().add("ETag", "\"tag\"");
    if (!exchange.getRequestMethod().equals("POST")) {
      reply(exchange, 200, "");
    } else if (isCompletion(exchange)) {
      reply(
          exchange,
          200,
          "<CompleteMultipartUploadResult><ETag>tag</ETag></CompleteMultipartUploadResult>");
    } else {
      reply(
          exchange,
          200,
          "<InitiateMultipartUploadResult><UploadId>1</UploadId></InitiateMultipartUploadResult>");
    }
  }

  static boolean isCompletion(HttpExchange exchange) {
    return exchange.getRequestMethod().equals("POST")
        && exchange.getRequestURI().getQuery().contains("uploadId");
  }

  static void refuse(HttpExchange exchange, int status, String code) throws IOException {
    reply(
        exchange, status, "<Error><Code>%s</Code><Message>%1$s</Message></Error>".formatted(code));
  }

  static void reply(HttpExchange exchange, int status, String body) throws IOException {
    exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
    exchange.sendResponseHeaders(status, body.isEmpty() ? -1 : body.length());
    exchange.getResponseBody().write(body.getBytes(UTF_8));
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
