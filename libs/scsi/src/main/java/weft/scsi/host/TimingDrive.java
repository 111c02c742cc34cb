package weft.scsi.host;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import weft.scsi.command.Controls;
import weft.scsi.command.Medium;
import weft.scsi.command.Opcode;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Sense;
import weft.scsi.command.Transport;

/**
 * A recorder that keeps nothing, and empties its buffer at a real one's pace: for timing a source.
 */
public final class TimingDrive implements Transport {
  private final Medium medium;
  private final long bufferBytes;
  private final boolean forgiving;
  private final LongSupplier clock;
  private double bytesPerNano;
  private double buffered;
  private long lastSeen;
  private boolean streaming;
  private int next;
  private int underruns;

  /** If it is {@code forgiving}, it only counts the underruns. {@code clock} gives nanoseconds. */
  public TimingDrive(Medium medium, long bufferBytes, boolean forgiving, LongSupplier clock) {
    this.medium = medium;
    this.bufferBytes = bufferBytes;
    this.forgiving = forgiving;
    this.clock = clock;
    setSpeed(Controls.FASTEST);
  }

  public int underruns() {
    return underruns;
  }

  @Override
  public Reply execute(Request request) {
    ByteBuffer reply = ByteBuffer.allocate(64);
    switch (Opcode.of(request.opcode()).orElse(Opcode.READ)) {
      case INQUIRY ->
          reply
              .put(new byte[] {5, (byte) 0x80, 5, 2, 31})
              .put(8, "Weft    Timing simulator1   ".getBytes(US_ASCII));
      case GET_CONFIGURATION ->
          reply
              .putInt(0, 12)
              .putShort(6, (short) medium.profile())
              .putShort(8, request.cdb().getShort(2))
              .put(10, (byte) 1);
      case READ_DISC_INFORMATION -> reply.put(3, new byte[] {1, 1, 1, 1});
      case READ_TRACK_INFORMATION ->
          reply
              .put(2, new byte[] {1, 1, 0, 4, 0x41, 1})
              .putInt(12, next)
              .putInt(16, capacity() - next);
      case READ_TOC -> reply.putShort(0, (short) 26).put(8, new byte[] {97, 27, 0, 0, 79, 59, 74});
      case READ_BUFFER_CAPACITY ->
          reply
              .putInt(4, (int) bufferBytes)
              .putInt(8, (int) Math.max(0, bufferBytes - (long) drain()));
      case GET_PERFORMANCE -> reply.putInt(0, 20).putInt(12, capacity() - 1);
      case SET_CD_SPEED -> setSpeed(request.cdb().getChar(4));
      case SET_STREAMING -> setSpeed(request.data().getInt(20));
      case SYNCHRONIZE_CACHE -> flush();
      case WRITE -> {
        return write(request);
      }
      case READ,
          READ_CD,
          MODE_SENSE,
          READ_DISC_STRUCTURE,
          READ_FORMAT_CAPACITIES,
          READ_CAPACITY -> {
        return Reply.refused(Sense.INVALID_OPCODE);
      }
      default -> {}
    }
    if (request.direction() == Request.Direction.FROM_DEVICE) {
      request.data().put(0, reply, 0, Math.min(reply.capacity(), request.data().capacity()));
    }
    return Reply.GOOD;
  }

  /** The laser starts once the buffer has been full. */
  private Reply write(Request request) {
    if (drain() < 0) {
      underruns++;
      buffered = 0;
      streaming = false;
      if (!forgiving) {
        return Reply.refused(Sense.LOSS_OF_STREAMING);
      }
    }
    int sectors = request.cdb().getChar(7);
    // A CD turns at the same pace whatever part of a sector the host sends.
    buffered += medium.family() == Medium.Family.CD ? sectors * 2352.0 : request.data().capacity();
    streaming |= buffered >= bufferBytes;
    awaitLevel(bufferBytes);
    next = request.cdb().getInt(2) + sectors;
    return Reply.GOOD;
  }

  private void flush() {
    streaming = true;
    awaitLevel(0);
    streaming = false;
    buffered = 0;
  }

  private void awaitLevel(long bytes) {
    while (drain() > bytes) {
      LockSupport.parkNanos((long) ((buffered - bytes) / bytesPerNano));
    }
  }

  private double drain() {
    long now = clock.getAsLong();
    buffered -= streaming ? (now - lastSeen) * bytesPerNano : 0;
    lastSeen = now;
    return buffered;
  }

  private void setSpeed(int kilobytes) {
    double single = medium.family().singleSpeed();
    bytesPerNano =
        (kilobytes == Controls.FASTEST || kilobytes >= 0x10000000
                ? single * (medium.family() == Medium.Family.CD ? 48 : 16)
                : Math.max(single, kilobytes))
            / 1e6;
  }

  private int capacity() {
    return switch (medium.family()) {
      case CD -> 359_849;
      case DVD -> 2_298_496;
      case BD -> 12_219_392;
    };
  }

  @Override
  public void close() {}
}
