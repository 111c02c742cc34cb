package weft.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;
import weft.cli.DemoTree;
import weft.cli.Weft;
import weft.cli.context.Action;

/** Runs {@code weft}'s commands in an empty directory, for the launcher to record in its cache. */
final class WeftRehearsal {
  private WeftRehearsal() {}

  static void main() throws IOException {
    DemoTree.write(Path.of("tree").toAbsolutePath());
    run("--help", "export --from tree --git");
    WorkspaceRehearsal.run();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("[]".getBytes(UTF_8));
          }
        });
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort();
      run(Map.of("WEFT_URL", url, "WEFT_TOKEN", "none"), "user list");
    } finally {
      server.stop(0);
    }
  }

  static void run(String... lines) throws IOException {
    run(Map.of(), lines);
  }

  private static void run(Map<String, String> environment, String... lines) throws IOException {
    for (String line : lines) {
      Path here = Path.of("").toAbsolutePath();
      OutputStream nowhere = OutputStream.nullOutputStream();
      if (Weft.run(here, environment, nowhere, System.err, line.split(" ", -1)) != Action.OK) {
        throw new IOException("this failed: " + line);
      }
    }
  }
}
