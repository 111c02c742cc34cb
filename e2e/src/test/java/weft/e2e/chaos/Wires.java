package weft.e2e.chaos;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Passes connections on to the gateways in turn, as a load balancer would, and can cut them all.
 */
final class Wires implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private final List<URI> gateways;

  Wires(List<URI> gateways) throws IOException {
    this.gateways = gateways;
    Thread.ofPlatform().daemon().start(this::accept);
  }

  URI url() {
    return URI.create(gateways.getFirst().getScheme() + "://127.0.0.1:" + listener.getLocalPort());
  }

  void cut() {
    open.forEach(this::drop);
  }

  private void accept() {
    for (int turn = 0; !listener.isClosed(); turn++) {
      Socket client = null;
      try {
        client = listener.accept();
        Socket server =
            new Socket(
                InetAddress.getLoopbackAddress(), gateways.get(turn % gateways.size()).getPort());
        pump(client, server);
        pump(server, client);
      } catch (IOException gatewayIsDown) {
        Optional.ofNullable(client).ifPresent(this::drop);
      }
    }
  }

  private void pump(Socket from, Socket to) throws IOException {
    open.add(from);
    to.setTcpNoDelay(true);
    Thread.ofPlatform()
        .daemon()
        .start(
            () -> {
              try {
                from.getInputStream().transferTo(to.getOutputStream());
              } catch (IOException _) {
                // It was cut.
              }
              drop(from);
              drop(to);
            });
  }

  private void drop(Socket socket) {
    open.remove(socket);
    try {
      socket.close();
    } catch (IOException _) {
      // Then it is gone already.
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
  }
}
