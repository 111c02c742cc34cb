package weft.scsi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import weft.scsi.Request.Direction;

/** The command set: builds command blocks, reads replies, and waits or retries as sense says. */
final class Mmc {
  static final int SECTOR = 2048;
  static final int FORCE_UNIT_ACCESS = 0x08;
  static final int CLOSE_TRACK = 1;
  static final int CLOSE_SESSION = 2;
  static final int FINALISE = 5;
  static final int NEXT_TRACK = 0xFF;

  private static final Duration USUAL = Duration.ofMinutes(1);
  // The first write calibrates the laser, and closing writes the lead-in and lead-out.
  private static final Duration RECORDING = Duration.ofMinutes(20);
  private static final Duration PAUSE = Duration.ofMillis(20);
  private static final int RETRIES = 4;

  private final String device;
  private final Transport transport;

  record Identity(boolean optical, String model) {}

  /** {@code status} is 0 for a blank disc, 1 for an open one, 2 for a closed one, else 3. */
  record DiscInformation(int status, int lastTrack) {}

  record NextTrack(long address, long freeSectors) {}

  Mmc(String device, Transport transport) {
    this.device = device;
    this.transport = transport;
  }

  Identity inquiry() throws IOException {
    ByteBuffer reply = ask(Opcode.INQUIRY.cdb().put(4, (byte) 36), 36);
    String vendor = US_ASCII.decode(reply.slice(8, 8)).toString().trim();
    String product = US_ASCII.decode(reply.slice(16, 16)).toString().trim();
    return new Identity((reply.get(0) & 0x1F) == 5, vendor + " " + product);
  }

  /** Waits for a disc that is spinning up. */
  boolean hasMedium() throws IOException {
    try {
      tell(Opcode.TEST_UNIT_READY.cdb());
      return true;
    } catch (ScsiException e) {
      if (e.sense().meansNoMedium()) {
        return false;
      }
      throw e;
    }
  }

  int currentProfile() throws IOException {
    return ask(Opcode.GET_CONFIGURATION.cdb().putShort(7, (short) 8), 8).getChar(6);
  }

  DiscInformation discInformation() throws IOException {
    ByteBuffer reply = ask(Opcode.READ_DISC_INFORMATION.cdb().putShort(7, (short) 34), 34);
    return new DiscInformation(
        reply.get(2) & 3, (reply.get(11) & 0xFF) << 8 | (reply.get(6) & 0xFF));
  }

  NextTrack nextTrack() throws IOException {
    ByteBuffer cdb = Opcode.READ_TRACK_INFORMATION.cdb().put(1, (byte) 1).putInt(2, NEXT_TRACK);
    ByteBuffer reply = ask(cdb.putShort(7, (short) 28), 28);
    return new NextTrack(
        Integer.toUnsignedLong(reply.getInt(12)), Integer.toUnsignedLong(reply.getInt(16)));
  }

  /** On a CD this counts the run-out too. */
  long recordedSectors() throws IOException {
    return Integer.toUnsignedLong(ask(Opcode.READ_CAPACITY.cdb(), 8).getInt(0)) + 1;
  }

  /** Reads from the medium, whatever the drive's cache holds. */
  byte[] read(long first, int count) throws IOException {
    ByteBuffer cdb = addressed(Opcode.READ, first, count).put(1, (byte) FORCE_UNIT_ACCESS);
    byte[] sectors = new byte[count * SECTOR];
    send(new Request(cdb, Direction.FROM_DEVICE, ByteBuffer.wrap(sectors), USUAL), RETRIES);
    return sectors;
  }

  void lockTray(boolean locked) throws IOException {
    tell(Opcode.PREVENT_ALLOW_MEDIUM_REMOVAL.cdb().put(4, (byte) (locked ? 1 : 0)));
  }

  /** Sends the write parameters for one CD data track, after which the disc is closed. */
  void selectTrackAtOnce() throws IOException {
    ByteBuffer list = ByteBuffer.allocate(60);
    ByteBuffer page = list.slice(8, 52);
    page.put(0, (byte) 0x05).put(1, (byte) 50);
    page.put(2, (byte) 0x41); // underrun protection, track at once
    page.put(3, (byte) 0x04); // no next session, data track
    page.put(4, (byte) 0x08); // mode 1 sectors
    page.putShort(14, (short) 150); // the standard pause
    ByteBuffer cdb = Opcode.MODE_SELECT.cdb().put(1, (byte) 0x10).putShort(7, (short) 60);
    send(new Request(cdb, Direction.TO_DEVICE, list, USUAL), RETRIES);
  }

  void write(long first, byte[] sectors) throws IOException {
    ByteBuffer cdb = addressed(Opcode.WRITE, first, sectors.length / SECTOR);
    record(cdb, Direction.TO_DEVICE, ByteBuffer.wrap(sectors));
  }

  void synchronizeCache() throws IOException {
    record(Opcode.SYNCHRONIZE_CACHE.cdb(), Direction.NONE, ByteBuffer.allocate(0));
  }

  void close(int function, int track) throws IOException {
    ByteBuffer cdb = Opcode.CLOSE_TRACK_SESSION.cdb().put(2, (byte) function);
    record(cdb.putShort(4, (short) track), Direction.NONE, ByteBuffer.allocate(0));
  }

  private static ByteBuffer addressed(Opcode opcode, long first, int count) {
    return opcode.cdb().putInt(2, (int) first).putShort(7, (short) count);
  }

  private ByteBuffer ask(ByteBuffer cdb, int length) throws IOException {
    ByteBuffer reply = ByteBuffer.allocate(length);
    send(new Request(cdb, Direction.FROM_DEVICE, reply, USUAL), RETRIES);
    return reply;
  }

  private void tell(ByteBuffer cdb) throws IOException {
    send(new Request(cdb, Direction.NONE, ByteBuffer.allocate(0), USUAL), RETRIES);
  }

  /** Never retried: the sectors may be half written, or the disc may be another one by now. */
  private void record(ByteBuffer cdb, Direction direction, ByteBuffer data) throws IOException {
    send(new Request(cdb, direction, data, RECORDING), 0);
  }

  private void send(Request request, int retries) throws IOException {
    long waitsLeft = request.timeout().dividedBy(PAUSE);
    int retriesLeft = retries;
    while (true) {
      Reply reply = transport.execute(request);
      Reply.Advice advice = reply.advice();
      if (advice == Reply.Advice.DONE) {
        return;
      } else if (advice == Reply.Advice.WAIT && waitsLeft > 0) {
        waitsLeft--;
        pause();
      } else if (advice == Reply.Advice.RETRY && retriesLeft > 0) {
        retriesLeft--;
      } else {
        throw new ScsiException(device, request, reply);
      }
    }
  }

  private void pause() throws InterruptedIOException {
    try {
      Thread.sleep(PAUSE);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException(device + ": interrupted while waiting for the drive");
    }
  }
}
