package weft.e2e.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Passes connections on to the gateways in turn, as a load balancer would. It counts their bytes,
 * and can cut them all.
 */
public final class Wires implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private final List<URI> gateways;

  public final Flow sent = new Flow();
  public final Flow received = new Flow();

  /** The bytes of one direction. */
  public static final class Flow {
    private final AtomicLong bytes = new AtomicLong();
    private volatile long limit = Long.MAX_VALUE;

    /** Returns the count, starts it afresh and lifts any limit. */
    public long take() {
      limit = Long.MAX_VALUE;
      return bytes.getAndSet(0);
    }

    /** From then on, each connection is cut as soon as it carries more. */
    public void cutAfter(long count) {
      bytes.set(0);
      limit = count;
    }
  }

  public Wires(List<URI> gateways) throws IOException {
    this.gateways = gateways;
    Thread.ofPlatform().daemon().start(this::accept);
  }

  public URI url() {
    return URI.create(gateways.getFirst().getScheme() + "://127.0.0.1:" + listener.getLocalPort());
  }

  public void cut() {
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
        pump(client, server, sent);
        pump(server, client, received);
      } catch (IOException gatewayIsDown) {
        Optional.ofNullable(client).ifPresent(this::drop);
      }
    }
  }

  private void pump(Socket from, Socket to, Flow flow) throws IOException {
    open.add(from);
    to.setTcpNoDelay(true);
    Thread.ofPlatform()
        .daemon()
        .start(
            () -> {
              try {
                byte[] buffer = new byte[16 << 10];
                for (int count;
                    (count = from.getInputStream().read(buffer)) >= 0
                        && flow.bytes.addAndGet(count) <= flow.limit; ) {
                  to.getOutputStream().write(buffer, 0, count);
                }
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
