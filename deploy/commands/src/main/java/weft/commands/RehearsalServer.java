package weft.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeChanges;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.Locks;

/** Canned answers on loopback, for the rehearsals. */
final class RehearsalServer implements AutoCloseable {
  private static final List<TreeEntry> FILES =
      IntStream.range(0, 4200).mapToObj(RehearsalServer::entry).toList();

  private final HttpServer server;
  private final List<Lock> locks = new CopyOnWriteArrayList<>();

  RehearsalServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  /**
   * As a process of its own, so that its classes stay out of a cache. It makes a workspace and both
   * kinds of login, says so, and serves until its input ends.
   */
  static void main() throws IOException {
    try (RehearsalServer server = new RehearsalServer()) {
      Rehearsals.run(Path.of(""), server.variables(), "checkout p workspace");
      Rehearsals.run(Path.of("workspace"), server.variables(), "edit d0/f1");
      Files.writeString(
          Path.of("stack.properties"),
          "version=1\nadmin-token=none\nWEFT_PORT=" + server.port() + "\n");
      Files.writeString(
          Files.createDirectory(Path.of("weft")).resolve("logins.json"),
          "{\"version\":1,\"logins\":[{\"url\":\"" + server.url() + "\",\"token\":\"none\"}]}");
      System.out.println("ready");
      System.in.readAllBytes();
    }
  }

  Map<String, String> variables() {
    return Map.of("WEFT_URL", url(), "WEFT_TOKEN", "none");
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private int port() {
    return server.getAddress().getPort();
  }

  private String url() {
    return "http://127.0.0.1:" + port();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] request = exchange.getRequestBody().readAllBytes();
      String route = exchange.getRequestURI().getPath();
      if (route.endsWith("/contents")) {
        exchange.sendResponseHeaders(200, 0);
        BundleWriter bundle = new BundleWriter(exchange.getResponseBody());
        for (RevisionId wanted :
            Json.read(new ByteArrayInputStream(request), ContentRequest.class).revisions()) {
          TreeEntry file = FILES.get((int) wanted.history());
          bundle.add(file.sha256(), file.size(), false, out -> out.write(content(file.history())));
        }
        bundle.finish();
      } else {
        Object reply = reply(route.substring(route.lastIndexOf('/') + 1), request);
        byte[] body = Json.write(reply).getBytes(UTF_8);
        // The gateway sends replies of both forms.
        exchange.sendResponseHeaders(200, route.endsWith("/p") ? body.length : 0);
        exchange.getResponseBody().write(body);
      }
    }
  }

  private Object reply(String resource, byte[] request) throws IOException {
    Position position = new Position(RefName.TRUNK, 1, "digest", true);
    Changeset changeset =
        Changeset.of(
            1,
            "digest",
            new Changeset.Heading(RefName.TRUNK, "user", Instant.now(), "text", null),
            List.of(new Changeset.Change(Changeset.Kind.EDIT, FILES.getFirst(), null)));
    return switch (resource) {
      case "p" -> new Project(new ProjectName("p"), 2, "digest");
      case "position" -> position;
      case "tree" -> new Tree(position, FILES, false);
      case "lookup" -> new Tree(position, FILES.subList(0, 2), false);
      // After this, updates find nothing new.
      case "changes" ->
          new TreeChanges(
              new Position(RefName.TRUNK, 2, "digest", true), FILES.subList(0, 2), List.of(), null);
      case "checkins" -> changeset;
      case "changesets" -> List.of(changeset);
      case "locks" -> request.length == 0 ? locks : grant(request);
      case "release" -> new Locks(locks);
      default -> List.of();
    };
  }

  private Locks grant(byte[] body) throws IOException {
    LockRequest request = Json.read(new ByteArrayInputStream(body), LockRequest.class);
    locks.add(
        new Lock(
            new ProjectName("p"),
            1,
            RefName.TRUNK,
            request.paths().getFirst(),
            Lock.Reach.EXCLUSIVE,
            "user",
            request.workspace(),
            Instant.now(),
            false,
            null));
    return new Locks(locks);
  }

  private static TreeEntry entry(int n) {
    byte[] content = content(n);
    return new TreeEntry(
        new ProjectPath("d" + n / 100 + "/f" + n),
        n,
        Sid.FIRST,
        Mode.FILE,
        Sha256.of(content),
        content.length,
        true);
  }

  private static byte[] content(long history) {
    return (history + "\n").getBytes(UTF_8);
  }
}
