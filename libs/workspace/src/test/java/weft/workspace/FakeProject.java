package weft.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import weft.files.Sha256;
import weft.model.Mode;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.Digests;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeChanges;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** Serves one tree on loopback, and can break a download off. */
public final class FakeProject implements AutoCloseable {
  private static final int PAGE = 60;

  public final List<String> sent = new CopyOnWriteArrayList<>();
  volatile int breakAfter = Integer.MAX_VALUE;
  private final Map<RevisionId, String> contents = new ConcurrentHashMap<>();
  private final Map<Long, TreeEntry> entries = new ConcurrentHashMap<>();
  private final HttpServer server;

  public FakeProject() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  public RemoteProject remote() {
    return new Gateway(URI.create("http://127.0.0.1:" + server.getAddress().getPort()), "token")
        .project(new ProjectName("p"));
  }

  public void put(long history, String path, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    TreeEntry entry =
        new TreeEntry(
            new ProjectPath(path),
            history,
            new Sid(1, contents.size() + 1, 0, 0),
            Mode.FILE,
            Sha256.of(bytes),
            bytes.length,
            true);
    contents.put(entry.revision(), text);
    entries.put(history, entry);
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String route = exchange.getRequestURI().getPath();
      Position position = new Position(RefName.TRUNK, contents.size(), "digest", true);
      exchange.sendResponseHeaders(200, 0);
      if (route.endsWith("/contents")) {
        send(
            Json.read(exchange.getRequestBody(), ContentRequest.class), exchange.getResponseBody());
      } else {
        Object reply =
            switch (route.substring(route.lastIndexOf('/') + 1)) {
              case "changes" ->
                  new TreeChanges(position, List.copyOf(entries.values()), List.of(), null);
              case "tree" -> page(position, exchange.getRequestURI().getQuery());
              case "digests" -> new Digests(1, List.of());
              case "position" -> position;
              case "policies" -> Policies.NONE;
              default -> new Project(new ProjectName("p"), position.changeset(), position.digest());
            };
        exchange.getResponseBody().write(Json.write(reply).getBytes(UTF_8));
      }
    }
  }

  private Tree page(Position position, String query) {
    String after = query.contains("after=") ? query.replaceFirst(".*after=([^&]*).*", "$1") : "";
    List<TreeEntry> rest =
        entries.values().stream()
            .filter(entry -> entry.path().value().compareTo(after) > 0)
            .sorted(Comparator.comparing(TreeEntry::path))
            .toList();
    return new Tree(position, rest.stream().limit(PAGE).toList(), rest.size() > PAGE);
  }

  private void send(ContentRequest request, OutputStream out) throws IOException {
    BundleWriter bundle = new BundleWriter(out);
    for (RevisionId revision : request.revisions()) {
      if (sent.size() == breakAfter) {
        return;
      }
      String text = requireNonNull(contents.get(revision));
      byte[] bytes = text.getBytes(UTF_8);
      sent.add(text);
      bundle.add(Sha256.of(bytes), bytes.length, false, content -> content.write(bytes));
    }
    bundle.finish();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
