package weft.testing.drives;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import weft.scsi.DeviceName;
import weft.scsi.command.Reply;
import weft.scsi.command.Transport;

/** The server's side of the rscsi protocol, for one drive at address 0,0,0. */
public final class RscsiServer {
  private static final int RECEIVE = 1;
  private static final int FATAL = 2;
  private static final int EIO = 5;

  private final Transport drive;
  private final DataInputStream in;
  private final OutputStream out;
  private boolean selected = true;

  public RscsiServer(Transport drive, InputStream in, OutputStream out) {
    this.drive = drive;
    this.in = new DataInputStream(new BufferedInputStream(in));
    this.out = new BufferedOutputStream(out, 1 << 17);
  }

  /** Serves the device that the one argument names, on standard input and output. */
  public static void main(String[] arguments) throws IOException {
    try (Transport drive = DeviceName.parse(arguments[0]).connect()) {
      new RscsiServer(drive, System.in, new FileOutputStream(FileDescriptor.out)).serve();
    }
  }

  /** Until the input ends, or holds a request that the protocol lacks. */
  public void serve() throws IOException {
    for (int letter = in.read(); letter >= 0; letter = in.read()) {
      String argument = line();
      switch (letter) {
        case 'V' -> send("A4\nweft");
        case 'O' -> send("A0\n0\n0\n0\n0\n");
        case 'C', 'F', 'N', 'A' -> send("A0\n");
        case 'D', 'M' ->
            send("A" + Math.min(Integer.parseInt(argument), drive.largestTransfer()) + "\n");
        case 'I' -> send("A7\n");
        case 'B' -> {
          line();
          send(argument.equals("0") ? "A1\n" : "A0\n");
        }
        case 'T' -> {
          line();
          selected = (argument + line() + line()).equals("000");
          send("A0\n");
        }
        case 'R' -> {
          if (!argument.equals("0")) {
            drive.reset();
          }
          send("A0\n");
        }
        case 'S' -> command(Integer.parseInt(argument));
        default -> {
          return;
        }
      }
      out.flush();
    }
  }

  private void command(int count) throws IOException {
    boolean receives = (Integer.parseInt(line()) & RECEIVE) != 0;
    byte[] cdb = new byte[Integer.parseInt(line())];
    int senseRoom = Integer.parseInt(line());
    Duration timeout = Duration.ofSeconds((long) Double.parseDouble(line()));
    byte[] data = new byte[count];
    in.readFully(cdb);
    in.readFully(data, 0, receives ? 0 : count);
    if (!selected) {
      send("A0\n" + FATAL + "\n" + EIO + "\n0\n0\n");
      return;
    }
    Reply reply = Requests.execute(drive, cdb, receives, data, timeout);
    if (reply.status() == 0) {
      int moved = count - reply.missing();
      send("A" + moved + "\n0\n0\n0\n0\n");
      out.write(data, 0, receives ? moved : 0);
    } else {
      byte[] sense = reply.sense().toBytes();
      int senseBytes = Math.min(sense.length, senseRoom);
      send("A0\n0\n" + EIO + "\n" + reply.status() + "\n" + senseBytes + "\n");
      out.write(sense, 0, senseBytes);
    }
  }

  private void send(String text) throws IOException {
    out.write(text.getBytes(US_ASCII));
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.readUnsignedByte(); next != '\n'; next = in.readUnsignedByte()) {
      line.append((char) next);
    }
    return line.toString();
  }
}
