package weft.protocol;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import weft.files.IoErrors;
import weft.files.Pem;

/**
 * The servers that stand for one service. They take turns, and one that has failed goes last for a
 * while.
 */
public final class Replicas {
  private static final Map<Trust, HttpClient> CLIENTS = new ConcurrentHashMap<>();

  private record Trust(boolean tls, Optional<Path> authorities) {}

  private final List<Server> servers;
  private final AtomicInteger turn = new AtomicInteger();

  /** With {@code authorities}, a PEM file, TLS trusts those certificates and no others. */
  public Replicas(List<URI> urls, Optional<Path> authorities) {
    boolean tls = !urls.stream().allMatch(url -> "http".equals(url.getScheme()));
    HttpClient client = CLIENTS.computeIfAbsent(new Trust(tls, authorities), Replicas::newClient);
    servers = urls.stream().map(url -> new Server(url, client)).toList();
  }

  /** Ends every call, for good. A JVM that exits would wait 300 ms for the clients' threads. */
  public static void closeAll() {
    for (HttpClient client : CLIENTS.values()) {
      client.shutdownNow();
    }
  }

  URI first() {
    return servers.getFirst().base;
  }

  /**
   * {@code request} is addressed to {@link #first}. It goes to another only if nothing of it was
   * sent, or it only reads.
   */
  HttpResponse<InputStream> send(HttpRequest request) throws IOException, InterruptedException {
    if (servers.size() == 1) {
      return servers.getFirst().send(request);
    }
    List<Server> order = new ArrayList<>(servers);
    Collections.rotate(order, turn.getAndIncrement());
    Map<Boolean, List<Server>> byShunned =
        order.stream().collect(Collectors.partitioningBy(Server::isShunned));
    Iterator<Server> next =
        Stream.of(false, true)
            .flatMap(shunned -> byShunned.getOrDefault(shunned, List.of()).stream())
            .iterator();
    String route = request.uri().toString().substring(first().toString().length());
    while (true) {
      Server server = next.next();
      try {
        return server.send(
            HttpRequest.newBuilder(request, (_, _) -> true)
                .uri(URI.create(server.base + route))
                .build());
      } catch (IOException e) {
        if (!next.hasNext()
            || !(e instanceof ConnectException
                || e instanceof HttpConnectTimeoutException
                || request.method().equals("GET"))) {
          throw e;
        }
      }
    }
  }

  @Override
  public String toString() {
    return servers.stream()
        .map(server -> server.base.toString())
        .collect(Collectors.joining(" or "));
  }

  private static HttpClient newClient(Trust trust) {
    HttpClient.Builder client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(5));
    if (trust.authorities().isPresent()) {
      client.sslContext(trusting(trust.authorities().get()));
    } else if (!trust.tls()) {
      // The default one is slow to load. This one fails if it is ever used.
      client.sslContext(new SSLContext(null, null, "none") {}).sslParameters(new SSLParameters());
    }
    return client.build();
  }

  private static SSLContext trusting(Path file) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, Pem.trusting(Pem.certificates(file)), null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw Problem.Kind.INVALID.because(
          "WEFT_CA_FILE "
              + file
              + " cannot be used: "
              + (e instanceof IOException io ? IoErrors.cause(io) : e.getMessage()),
          "give a PEM file with the certificate that signed the server's");
    }
  }
}
