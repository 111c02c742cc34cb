package weft.scsi.command;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Sends commands to one device, and waits or retries as their sense data says. For one thread at a
 * time.
 */
public final class Device implements Closeable {
  /** The bytes in a data sector. */
  public static final int SECTOR = 2048;

  /** The first write calibrates the laser. */
  static final Duration RECORDING = Duration.ofMinutes(20);

  /**
   * A pass over a whole disc at single speed: to blank it, format it, or pad it as it is closed.
   */
  static final Duration WHOLE_DISC = Duration.ofHours(4);

  static final Duration PAUSE = Duration.ofMillis(20);
  private static final int RETRIES = 4;

  private final String name;
  private final Transport transport;
  private final Duration timeout;

  /** {@code timeout} is the least that a command gets. */
  public Device(String name, Transport transport, Duration timeout) {
    this.name = name;
    this.transport = transport;
    this.timeout = timeout;
  }

  /** A command whose refusal is an answer too. */
  public interface Attempt<T> {
    T run() throws IOException;
  }

  /** Empty if the device calls it an illegal request, as it does with what it lacks. */
  public static <T> Optional<T> ifSupported(Attempt<T> attempt) throws IOException {
    try {
      return Optional.of(attempt.run());
    } catch (ScsiException e) {
      if (e.sense().isIllegalRequest()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  public Queries queries() {
    return new Queries(this);
  }

  public Reads reads() {
    return new Reads(this);
  }

  public Controls controls() {
    return new Controls(this);
  }

  public Writes writes() {
    return new Writes(this);
  }

  public TrayLoader loader() {
    return new TrayLoader(this);
  }

  void noteTrayMoved() {
    transport.noteTrayMoved();
  }

  public int largestTransfer() {
    return transport.largestTransfer();
  }

  public void reset() throws IOException {
    transport.reset();
  }

  /** The reply has at least {@code least} bytes, and zeros from its end up to {@code length}. */
  ByteBuffer ask(ByteBuffer cdb, int least, int length) throws IOException {
    ByteBuffer reply = ByteBuffer.allocate(length);
    send(new Request(cdb, Request.Direction.FROM_DEVICE, reply, timeout), least, RETRIES, false);
    return reply;
  }

  /** All of the bytes, or a failure. */
  byte[] read(ByteBuffer cdb, int length, int retries) throws IOException {
    byte[] sectors = new byte[length];
    send(
        new Request(cdb, Request.Direction.FROM_DEVICE, ByteBuffer.wrap(sectors), timeout),
        length,
        retries,
        false);
    return sectors;
  }

  /** For a command that does no harm if it is repeated. */
  public void tell(ByteBuffer cdb, byte... data) throws IOException {
    send(outgoing(cdb, data, timeout), 0, RETRIES, false);
  }

  /** Never retried: the sectors may be half written, or the disc may be another one by now. */
  void record(ByteBuffer cdb, Duration limit, byte... data) throws IOException {
    send(outgoing(cdb, data, Collections.max(List.of(limit, timeout))), data.length, 0, false);
  }

  /** Waits for the end of work that a command with the IMMED bit began. */
  void awaitReady(Duration limit) throws IOException {
    send(outgoing(Opcode.TEST_UNIT_READY.cdb(), new byte[0], limit), 0, RETRIES, true);
  }

  private static Request outgoing(ByteBuffer cdb, byte[] data, Duration limit) {
    return new Request(
        cdb,
        data.length == 0 ? Request.Direction.NONE : Request.Direction.TO_DEVICE,
        ByteBuffer.wrap(data),
        limit);
  }

  /**
   * A medium error that is reported {@code afterwards} is that of the earlier command, and is told
   * only once.
   */
  private void send(Request request, int least, int retries, boolean afterwards)
      throws IOException {
    long waitsLeft = request.timeout().dividedBy(PAUSE);
    int retriesLeft = retries;
    while (true) {
      Reply reply = transport.execute(request);
      Reply.Advice advice =
          reply.isShort() && request.data().capacity() - reply.missing() < least
              ? Reply.Advice.RETRY
              : reply.advice();
      if (advice == Reply.Advice.DONE) {
        return;
      } else if (advice == Reply.Advice.WAIT && waitsLeft > 0) {
        waitsLeft--;
        pause();
      } else if (advice == Reply.Advice.RETRY
          && retriesLeft > 0
          && !(afterwards && reply.sense().isMediumError())) {
        retriesLeft--;
      } else {
        throw new ScsiException(name, request, reply);
      }
    }
  }

  void pause() throws InterruptedIOException {
    try {
      Thread.sleep(PAUSE);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException(name + ": interrupted while waiting for the drive");
    }
  }

  @Override
  public void close() throws IOException {
    transport.close();
  }

  @Override
  public String toString() {
    return name;
  }
}
