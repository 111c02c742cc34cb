package weft.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import weft.cli.Weft;
import weft.cli.context.Action;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.Tree;
import weft.protocol.locks.Locks;

/** Runs a workspace's everyday commands against canned answers, for the launcher's cache. */
final class WorkspaceRehearsal {
  private static final List<TreeEntry> FILES =
      IntStream.range(0, 1000).mapToObj(WorkspaceRehearsal::entry).toList();

  private WorkspaceRehearsal() {}

  static void run() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", WorkspaceRehearsal::answer);
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort();
      Path root = Files.createDirectory(Path.of("workspace").toAbsolutePath());
      run(url, root, "checkout p .", "edit d0/f0");
      Files.writeString(root.resolve("d0/f0"), "changed\n");
      Files.writeString(root.resolve("d0/new"), "new\n");
      run(url, root, "status", "diff", "checkin -m text d0/f0", "log -n 1", "update");
    } finally {
      server.stop(0);
    }
  }

  private static void run(String url, Path root, String... lines) throws IOException {
    Map<String, String> environment = Map.of("WEFT_URL", url, "WEFT_TOKEN", "none");
    for (String line : lines) {
      OutputStream nowhere = OutputStream.nullOutputStream();
      if (Weft.run(root, environment, nowhere, System.err, line.split(" ", -1)) != Action.OK) {
        throw new IOException("this failed: " + line);
      }
    }
  }

  private static void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.getRequestBody().readAllBytes();
      exchange.sendResponseHeaders(200, 0);
      String route = exchange.getRequestURI().getPath();
      if (route.endsWith("/contents")) {
        BundleWriter bundle = new BundleWriter(exchange.getResponseBody());
        for (TreeEntry file : FILES) {
          bundle.add(file.sha256(), file.size(), false, out -> out.write(content(file.history())));
        }
        bundle.finish();
      } else {
        Object reply =
            reply(route.substring(route.lastIndexOf('/') + 1), exchange.getRequestMethod());
        exchange.getResponseBody().write(Json.write(reply).getBytes(UTF_8));
      }
    }
  }

  private static Object reply(String resource, String method) {
    Position position = new Position(RefName.TRUNK, 1, "digest", true);
    Changeset changeset =
        new Changeset(
            1,
            "digest",
            RefName.TRUNK,
            "user",
            Instant.now(),
            "text",
            null,
            List.of(new Changeset.Change(Changeset.Kind.EDIT, FILES.getFirst(), null)));
    return switch (resource) {
      case "p" -> new Project(new ProjectName("p"), 1, "digest");
      case "position" -> position;
      case "tree", "lookup" -> new Tree(position, FILES, false);
      case "checkins" -> changeset;
      case "changesets" -> List.of(changeset);
      default -> method.equals("POST") ? new Locks(List.of()) : List.of();
    };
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
