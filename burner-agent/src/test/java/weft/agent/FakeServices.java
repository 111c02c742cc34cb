package weft.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import weft.files.Sha256;
import weft.protocol.HttpApi;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ProjectName;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.Claim;
import weft.protocol.history.Snapshot;

/** The routes of archive-service and history-service that an agent calls, on loopback. */
final class FakeServices implements AutoCloseable {
  static final String DIGEST = "ab".repeat(32);
  static final ProjectName APP = new ProjectName("app");

  enum Fault {
    UNAVAILABLE,
    /** The request takes effect, and its answer never comes. */
    ANSWER_LOST,
    BODY_CUT_SHORT
  }

  /** Attempts with no result recorded. */
  final List<BurnOrder> orders = new CopyOnWriteArrayList<>();

  final Map<AttemptId, String> claims = new ConcurrentHashMap<>();
  final List<Snapshot.Member> members = new CopyOnWriteArrayList<>();
  final Map<String, byte[]> objects = new ConcurrentHashMap<>();

  /** By the start of the route that they strike. */
  final Map<String, Fault> faults = new ConcurrentHashMap<>();

  volatile Runnable beforeClaim = () -> {};

  private final HttpServer server;

  FakeServices() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::serve);
    server.start();
  }

  HttpApi api() {
    return new HttpApi(
        "fake", URI.create("http://127.0.0.1:" + server.getAddress().getPort()), "t");
  }

  void file(String location, String content, boolean executable) {
    byte[] bytes = content.getBytes(UTF_8);
    objects.put(Sha256.of(bytes), bytes);
    members.add(new Snapshot.Member(location, Sha256.of(bytes), bytes.length, executable));
  }

  BurnOrder order() {
    BurnOrder order = new BurnOrder(new AttemptId(UUID.randomUUID(), 1, 1), APP, 7, DIGEST);
    orders.add(order);
    return order;
  }

  private void serve(HttpExchange exchange) throws IOException {
    String route = exchange.getRequestURI().getPath().substring("/internal/".length());
    Fault fault =
        faults.entrySet().stream()
            .filter(entry -> route.startsWith(entry.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(null);
    try (exchange) {
      int status = 200;
      byte[] body;
      try {
        if (fault == Fault.UNAVAILABLE) {
          throw Problem.Kind.UNAVAILABLE.because("down");
        }
        body = answer(route.split("/", -1), exchange);
      } catch (ProblemException e) {
        status = e.problem().status();
        body = json(e.problem());
        exchange.getResponseHeaders().add("Content-Type", Problem.MEDIA_TYPE);
      }
      if (fault != Fault.ANSWER_LOST) {
        exchange.sendResponseHeaders(status, body.length + (fault == Fault.BODY_CUT_SHORT ? 1 : 0));
        exchange.getResponseBody().write(body);
        exchange.getResponseBody().flush();
      }
    }
  }

  private byte[] answer(String[] route, HttpExchange exchange) throws IOException {
    return switch (route[0]) {
      case "orders" -> ordersOf("");
      case "agents" -> ordersOf(route[1]);
      case "claims" -> claim(Json.read(exchange.getRequestBody(), Claim.class));
      case "jobs" -> "the changelog\n".getBytes(UTF_8);
      case "snapshots" -> {
        UUID id = UUID.fromString(route[1]);
        Instant made = Instant.parse("2027-01-01T02:00:00Z");
        yield json(new Snapshot(new Snapshot.Summary(id, APP, 7, DIGEST, made), members));
      }
      default -> {
        if (!objects.containsKey(route[1])) {
          throw Problem.Kind.NOT_FOUND.because("no such object");
        }
        yield objects.get(route[1]);
      }
    };
  }

  private byte[] ordersOf(String agent) {
    return json(
        orders.stream()
            .filter(order -> claims.getOrDefault(order.attempt(), "").equals(agent))
            .toList());
  }

  private byte[] claim(Claim claim) {
    beforeClaim.run();
    if (!claims.computeIfAbsent(claim.attempt(), _ -> claim.agent()).equals(claim.agent())) {
      throw Problem.Kind.CONFLICT.because("taken");
    }
    return new byte[0];
  }

  private static byte[] json(Object value) {
    return Json.write(value).getBytes(UTF_8);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
