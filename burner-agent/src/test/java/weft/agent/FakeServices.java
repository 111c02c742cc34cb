package weft.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import weft.client.ArchiveClient;
import weft.client.Endpoint;
import weft.files.Sha256;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.Headers;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.AgentStatus;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnReport;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Errands;
import weft.protocol.archive.KeptImage;
import weft.protocol.archive.Layout;
import weft.protocol.archive.ManifestId;
import weft.protocol.archive.Plan;
import weft.protocol.history.Locations;
import weft.protocol.history.Snapshot;

/** The routes of archive-service that an agent calls, on loopback. */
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

  /** By a part of the route that they strike. */
  final Map<String, Fault> faults = new ConcurrentHashMap<>();

  final Map<String, DiscReading> readings = new ConcurrentHashMap<>();
  final List<BurnResult> results = new CopyOnWriteArrayList<>();
  final List<Snapshot.Member> omitted = new CopyOnWriteArrayList<>();
  final List<KeptImage> images = new CopyOnWriteArrayList<>();
  final List<Disc> remoteChecks = new CopyOnWriteArrayList<>();
  volatile KeptImage.Changes changes;
  volatile AgentStatus status;
  volatile Errands errands;
  volatile Runnable beforeClaim = () -> {};

  private final Map<String, Layout> layouts = new ConcurrentHashMap<>();
  private final Map<UUID, List<ManifestEntry>> manifests = new ConcurrentHashMap<>();
  private final HttpServer server;

  FakeServices() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::serve);
    server.start();
  }

  ArchiveClient api() {
    return new ArchiveClient(
        new Endpoint("fake", URI.create("http://127.0.0.1:" + server.getAddress().getPort()), "t"));
  }

  void file(String location, String content, boolean executable) {
    byte[] bytes = content.getBytes(UTF_8);
    objects.put(Sha256.of(bytes), bytes);
    members.add(new Snapshot.Member(location, Sha256.of(bytes), bytes.length, executable, false));
  }

  static Plan plan(String medium, boolean append) {
    return new Plan(
        "default", List.of(), null, null, 1, medium, 1, append, false, false, 0, 0, 0, null,
        List.of(), 0);
  }

  BurnOrder order() {
    return order(plan(null, false), 1, List.of());
  }

  /** Each is a day after the one before. */
  BurnOrder order(Plan plan, int copy, List<Disc> appendable) {
    BurnOrder order =
        new BurnOrder(
            new AttemptId(UUID.randomUUID(), 1, copy, 1),
            Instant.parse("2027-01-01T02:00:00Z").plus(Duration.ofDays(layouts.size())),
            plan,
            null,
            List.of(new BurnOrder.Source(APP, 7, DIGEST, UUID.randomUUID(), null)),
            List.of(),
            List.of(),
            appendable,
            null);
    orders.add(order);
    return order;
  }

  private void serve(HttpExchange exchange) throws IOException {
    String route = exchange.getRequestURI().getPath().substring("/agent/v1/".length());
    Fault fault =
        faults.entrySet().stream()
            .filter(entry -> route.contains(entry.getKey()))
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
    String agent = exchange.getRequestHeaders().getFirst(Headers.USER);
    String last = route[route.length - 1];
    return switch (last) {
      case "offers" -> ordersOf("");
      case "orders" -> ordersOf(agent);
      case "errands" -> json(errands);
      case "results" ->
          json(results.add(Json.read(exchange.getRequestBody(), BurnReport.class).result()));
      case "remote-checks" -> json(remoteChecks);
      case "status" -> {
        status = Json.read(exchange.getRequestBody(), AgentStatus.class);
        yield new byte[0];
      }
      case "images" -> {
        changes =
            exchange.getRequestMethod().equals("POST")
                ? Json.read(exchange.getRequestBody(), KeptImage.Changes.class)
                : null;
        yield json(images);
      }
      case "eject" -> {
        errands = new Errands(false, errands.checks());
        yield new byte[0];
      }
      case "readings" -> {
        readings.put(route[1], Json.read(exchange.getRequestBody(), DiscReading.class));
        yield new byte[0];
      }
      case "claims" ->
          claim(new Claim(Json.read(exchange.getRequestBody(), AttemptId.class), agent));
      case "layout" -> {
        layouts.putIfAbsent(route[1], Json.read(exchange.getRequestBody(), Layout.class));
        yield new byte[0];
      }
      case "manifests" -> {
        UUID id = UUID.randomUUID();
        manifests.put(id, Json.readList(exchange.getRequestBody(), ManifestEntry.class));
        yield json(new ManifestId(id));
      }
      case "files" -> json(manifests.get(layouts.get(route[1]).projects().getFirst().manifest()));
      case "changelog" -> "the changelog\n".getBytes(UTF_8);
      case "snapshot" ->
          json(
              Stream.concat(
                      members.stream(),
                      omitted.stream()
                          .map(
                              file ->
                                  new Snapshot.Member(
                                      file.location(),
                                      file.sha256(),
                                      file.size(),
                                      file.executable(),
                                      true)))
                  .toList());
      case "contents" ->
          contents(Json.read(exchange.getRequestBody(), Locations.class).locations());
      default -> throw Problem.Kind.NOT_FOUND.because("no such route");
    };
  }

  private byte[] contents(List<String> locations) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    BundleWriter bundle = new BundleWriter(out);
    for (Snapshot.Member file :
        members.stream().filter(each -> locations.contains(each.location())).toList()) {
      byte[] bytes =
          Optional.ofNullable(objects.get(file.sha256()))
              .orElseThrow(
                  () -> Problem.Kind.NOT_FOUND.because(file.location() + ": no such object"));
      bundle.add(file.sha256(), bytes.length, false, content -> content.write(bytes));
    }
    bundle.finish();
    return out.toByteArray();
  }

  private byte[] ordersOf(String agent) {
    return json(
        orders.stream()
            .filter(order -> claims.getOrDefault(order.attempt(), "").equals(agent))
            .map(this::withLayout)
            .filter(
                order -> order.attempt().copy() != AttemptId.REMOTE || !order.volumes().isEmpty())
            .toList());
  }

  private BurnOrder withLayout(BurnOrder order) {
    Layout layout = layouts.get(order.attempt().job().toString());
    return layout == null
        ? order
        : new BurnOrder(
            order.attempt(),
            order.created(),
            order.plan(),
            null,
            order.projects(),
            layout.volumes(),
            List.of(),
            order.appendable(),
            null);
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
