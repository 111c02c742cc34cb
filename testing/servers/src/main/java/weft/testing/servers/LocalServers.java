package weft.testing.servers;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Set;
import weft.testing.Command;

/** What the local servers have in common. */
final class LocalServers {
  private LocalServers() {}

  /** Nothing looks for Docker unless the developer has said so. */
  static boolean useContainers() {
    return Set.of("1", "true").contains(System.getenv().getOrDefault("WEFT_TESTCONTAINERS", ""));
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Stops a server and deletes its files when the tests end. */
  static void atExit(Path home, Runnable stop) {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  stop.run();
                  Command.of("rm", "-rf", home).succeed();
                }));
  }
}
