package weft.scsi.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Sense;
import weft.scsi.command.Transport;

/**
 * The client's side of the rscsi protocol: requests and replies in lines of ASCII, with data after
 * them.
 */
final class RemoteTransport implements Transport {
  private static final int RECEIVE = 1;
  private static final int DISCONNECT = 2;
  private static final int SENSE_BYTES = 18;
  private static final int LONGEST_LINE = 4096;

  private final String host;
  private final Process process;
  private final InputStream in;
  private final OutputStream out;
  private int largest = 64 << 10;

  /** The server is there, and the device did not answer it. */
  static final class NoAnswer extends IOException {
    private static final long serialVersionUID = 1;

    NoAnswer(String message) {
      super(message);
    }
  }

  RemoteTransport(String host, Process process) {
    this.host = host;
    this.process = process;
    in = process.getInputStream();
    out = process.getOutputStream();
  }

  void open(String device) throws IOException {
    if (device.contains("\n")) {
      throw new IOException("a remote device's name cannot hold a newline");
    }
    call("O" + device + "\n");
    // The server goes on to say which bus, channel, target and LUN that is.
    int[] where = {number(), number(), number(), number()};
    largest = call("D" + Transport.super.largestTransfer() / 4 + "\n");
    call("M" + largest + "\n");
    if (where[0] >= 0 && where[2] >= 0) {
      select(new ScsiAddress(where[0], where[2], Math.max(0, where[3])));
    }
  }

  boolean hasBus(int bus) throws IOException {
    return call("B" + bus + "\n0\n") > 0;
  }

  void select(ScsiAddress address) throws IOException {
    try {
      call("T" + address.bus() + "\n0\n" + address.target() + "\n" + address.lun() + "\n");
    } catch (NoAnswer _) {
      // The first command to it fails in the same way.
    }
  }

  @Override
  public Reply execute(Request request) throws IOException {
    boolean receives = request.direction() == Request.Direction.FROM_DEVICE;
    int count =
        call(
            "S"
                + request.dataBytes().length
                + "\n"
                + (DISCONNECT | (receives ? RECEIVE : 0))
                + "\n"
                + request.cdbBytes().length
                + "\n"
                + SENSE_BYTES
                + "\n"
                + request.timeout().toSeconds()
                + "\n",
            request.cdbBytes(),
            receives ? new byte[0] : request.dataBytes());
    int error = number();
    int errno = number();
    int status = number();
    int senseBytes = number();
    if (count > request.dataBytes().length || senseBytes < 0 || senseBytes > LONGEST_LINE) {
      throw garbled();
    }
    Sense sense = Sense.parse(bytes(senseBytes));
    if (receives && count > 0) {
      request.data().put(0, bytes(count));
    }
    if (status == 0 && (error != 0 || errno != 0) && sense.equals(Sense.NONE)) {
      throw new NoAnswer(
          "%s: %s got no answer (error class %d, errno %d)"
              .formatted(host, request.describe(), error, errno));
    }
    Reply reply =
        status == 0 && !sense.equals(Sense.NONE)
            ? Reply.refused(sense)
            : new Reply(status, sense, 0);
    return reply.withMissing(receives ? request.dataBytes().length - Math.max(0, count) : 0);
  }

  @Override
  public int largestTransfer() {
    return largest;
  }

  @Override
  public void reset() throws IOException {
    call("R1\n");
  }

  private int call(String line, byte[]... data) throws IOException {
    try {
      out.write(line.getBytes(UTF_8));
      for (byte[] bytes : data) {
        out.write(bytes);
      }
      out.flush();
    } catch (IOException e) {
      throw gone();
    }
    String reply = line();
    if (reply.startsWith("E")) {
      String cause = line();
      throw new NoAnswer(
          host
              + ": "
              + (cause + " " + new String(bytes(Math.clamp(number(), 0, LONGEST_LINE)), UTF_8))
                  .strip());
    }
    if (!reply.startsWith("A")) {
      throw garbled();
    }
    return parsed(reply.substring(1));
  }

  private int number() throws IOException {
    return parsed(line());
  }

  private int parsed(String text) throws IOException {
    if (!text.matches("-?\\d{1,9}")) {
      throw garbled();
    }
    return Integer.parseInt(text);
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int b = in.read(); b != '\n'; b = in.read()) {
      if (b < 0 || line.length() == LONGEST_LINE) {
        throw b < 0 ? gone() : garbled();
      }
      line.append((char) b);
    }
    return line.toString();
  }

  private byte[] bytes(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw gone();
    }
    return bytes;
  }

  private IOException gone() {
    return new IOException(
        host
            + ": the remote SCSI server has gone; check that RSH logs in there, and that RSCSI names the server");
  }

  private IOException garbled() {
    return new IOException(
        host
            + ": the reply is not that of a remote SCSI server; check RSCSI, and that the login prints nothing");
  }

  /** The server frees the device when its input ends. */
  @Override
  public void close() throws IOException {
    try (in) {
      out.close();
      process.waitFor(Duration.ofSeconds(10));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (IOException _) {
      // It has gone already.
    } finally {
      process.destroy();
    }
  }
}
