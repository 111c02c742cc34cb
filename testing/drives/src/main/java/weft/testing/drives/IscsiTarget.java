package weft.testing.drives;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import weft.scsi.command.Transport;

/**
 * Serves a simulated recorder as an iSCSI target on loopback, until its standard input ends. The
 * one argument is the first {@code sim:} name, and the one line of output is the URL for {@code
 * drive-lab --target}. {@link DiscChanger} says how to load another disc.
 */
public final class IscsiTarget {
  private IscsiTarget() {}

  public static void main(String[] arguments) throws IOException {
    try (Transport drive = new DiscChanger(arguments[0]);
        ServerSocket listener = new ServerSocket(0, 1, InetAddress.ofLiteral("127.0.0.1"))) {
      Thread.ofPlatform().daemon().start(() -> accept(listener, drive));
      System.out.println(
          "iscsi://127.0.0.1:" + listener.getLocalPort() + "/iqn.2000-01.invalid.weft:recorder/0");
      System.in.transferTo(OutputStream.nullOutputStream());
    }
  }

  private static void accept(ServerSocket listener, Transport drive) {
    while (!listener.isClosed()) {
      try (Socket socket = listener.accept()) {
        socket.setTcpNoDelay(true);
        new IscsiConnection(drive, socket.getInputStream(), socket.getOutputStream()).serve();
      } catch (IOException _) {
        // The initiator has gone, and may come again.
      }
    }
  }
}
