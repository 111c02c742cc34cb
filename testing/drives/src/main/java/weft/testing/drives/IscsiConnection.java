package weft.testing.drives;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import weft.scsi.command.Opcode;
import weft.scsi.command.Reply;
import weft.scsi.command.Transport;

/** One initiator's session: no authentication, no digests, and one command at a time. */
final class IscsiConnection {
  private static final int NOP_OUT = 0x00;
  private static final int COMMAND = 0x01;
  private static final int TASK_MANAGEMENT = 0x02;
  private static final int LOGIN = 0x03;
  private static final int DATA_OUT = 0x05;
  private static final int LOGOUT = 0x06;
  private static final int DATA_IN = 0x25;
  private static final int READY_TO_TRANSFER = 0x31;

  /** Added to a request's code, it gives that of the response. */
  private static final int RESPONSE = 0x20;

  private static final int FINAL = 0x80;
  private static final int HEADER = 48;
  private static final int SEGMENT = 1 << 16;
  private static final int BURST = 1 << 18;
  private static final String TERMS =
      String.join(
          "\0",
          "HeaderDigest=None",
          "DataDigest=None",
          "InitialR2T=Yes",
          "ImmediateData=No",
          "MaxBurstLength=" + BURST,
          "MaxRecvDataSegmentLength=" + BURST,
          "TargetPortalGroupTag=1",
          "");

  private final Transport drive;
  private final DataInputStream in;
  private final OutputStream out;

  /** What came while a command's data was awaited. */
  private final Deque<Pdu> waiting = new ArrayDeque<>();

  private int statusNumber;
  private int expectedCommand;

  private record Pdu(ByteBuffer header, ByteBuffer data) {
    int opcode() {
      return header.get(0) & 0x3F;
    }
  }

  IscsiConnection(Transport drive, InputStream in, OutputStream out) {
    this.drive = drive;
    this.in = new DataInputStream(new BufferedInputStream(in));
    this.out = new BufferedOutputStream(out, 2 * SEGMENT);
  }

  void serve() throws IOException {
    while (true) {
      Pdu request = waiting.isEmpty() ? receive() : waiting.remove();
      boolean immediate = (request.header().get(0) & 0x40) != 0;
      expectedCommand =
          immediate && request.opcode() != LOGIN
              ? expectedCommand
              : request.header().getInt(24) + (immediate ? 0 : 1);
      ByteBuffer response = header(request.opcode() + RESPONSE, request);
      switch (request.opcode()) {
        case LOGIN -> {
          response
              .put(1, (byte) (request.header().get(1) & 0x8F))
              .put(8, request.header(), 8, 6)
              .putShort(14, (short) 1);
          boolean security = (request.header().get(1) & 0x0C) == 0;
          respond(response, (security ? "AuthMethod=None\0" : TERMS).getBytes(US_ASCII));
        }
        case COMMAND -> command(request, response);
        case NOP_OUT -> respond(response.putInt(20, -1), new byte[0]);
        case TASK_MANAGEMENT, LOGOUT -> respond(response, new byte[0]);
        default -> throw new IOException("iSCSI request " + request.opcode() + " is not served");
      }
    }
  }

  private void command(Pdu request, ByteBuffer response) throws IOException {
    boolean writes = (request.header().get(1) & 0x20) != 0;
    byte[] data = new byte[request.header().getInt(20)];
    byte[] cdb =
        new byte[Opcode.of(request.header().get(32) & 0xFF).map(Opcode::cdbLength).orElse(16)];
    request.header().get(32, cdb);
    if (writes) {
      collect(request, data);
    }
    Reply reply = Requests.execute(drive, cdb, !writes, data, Duration.ofMinutes(1));
    if (reply.status() != 0) {
      byte[] sense = reply.sense().toBytes();
      byte[] counted = new byte[2 + sense.length];
      ByteBuffer.wrap(counted).putShort((short) sense.length).put(sense);
      respond(response.put(3, (byte) reply.status()), counted);
      return;
    }
    for (int at = 0; !writes && at < data.length; at += SEGMENT) {
      send(
          header(DATA_IN, request).putInt(20, -1).putInt(36, at / SEGMENT).putInt(40, at),
          Arrays.copyOfRange(data, at, Math.min(data.length, at + SEGMENT)));
    }
    respond(response, new byte[0]);
  }

  private void collect(Pdu request, byte[] data) throws IOException {
    for (int at = 0; at < data.length; ) {
      int end = Math.min(data.length, at + BURST);
      send(
          header(READY_TO_TRANSFER, request)
              .putInt(36, at / BURST)
              .putInt(40, at)
              .putInt(44, end - at),
          new byte[0]);
      while (at < end) {
        Pdu next = receive();
        if (next.opcode() == DATA_OUT) {
          next.data().get(0, data, next.header().getInt(40), next.data().capacity());
          at += next.data().capacity();
        } else {
          waiting.add(next);
        }
      }
    }
  }

  private ByteBuffer header(int opcode, Pdu request) {
    return ByteBuffer.allocate(HEADER)
        .put(0, (byte) opcode)
        .put(1, (byte) FINAL)
        .putInt(16, request.header().getInt(16))
        .putInt(24, statusNumber)
        .putInt(28, expectedCommand)
        .putInt(32, expectedCommand + 16);
  }

  private void respond(ByteBuffer header, byte[] data) throws IOException {
    send(header, data);
    statusNumber++;
  }

  private void send(ByteBuffer header, byte[] data) throws IOException {
    byte[] bytes = new byte[HEADER];
    header.putInt(4, data.length).get(0, bytes);
    out.write(bytes);
    out.write(data);
    out.write(new byte[-data.length & 3]);
  }

  private Pdu receive() throws IOException {
    out.flush();
    byte[] header = new byte[HEADER];
    in.readFully(header);
    in.skipNBytes(4L * (header[4] & 0xFF));
    byte[] data = new byte[ByteBuffer.wrap(header).getInt(4) & 0xFFFFFF];
    in.readFully(data);
    in.skipNBytes(-data.length & 3);
    return new Pdu(ByteBuffer.wrap(header), ByteBuffer.wrap(data));
  }
}
