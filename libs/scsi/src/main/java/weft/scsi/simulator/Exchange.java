package weft.scsi.simulator;

import java.nio.ByteBuffer;
import java.util.Arrays;
import weft.scsi.cd.Msf;
import weft.scsi.command.Request;
import weft.scsi.command.Sense;

/** One command as the drive sees it: the fields of its block, and the data in either direction. */
final class Exchange {
  private final Request request;
  private int missing;

  Exchange(Request request) {
    this.request = request;
  }

  Request request() {
    return request;
  }

  /** How much of the host's room was left unused. */
  int missing() {
    return missing;
  }

  /** Ends the transfer to the host after that many bytes. */
  void cutAt(int bytes) {
    missing = request.data().capacity() - bytes;
    Arrays.fill(request.dataBytes(), bytes, bytes + missing, (byte) 0);
  }

  int byteAt(int at) {
    return request.cdb().get(at) & 0xFF;
  }

  int shortAt(int at) {
    return request.cdb().getChar(at);
  }

  int intAt(int at) {
    return request.cdb().getInt(at);
  }

  boolean has(int at, int bits) {
    return (byteAt(at) & bits) != 0;
  }

  /** The data from the host, which must be as long as the command says. */
  byte[] received(long length) throws Refusal {
    return transfer(Request.Direction.TO_DEVICE, length);
  }

  /** The host's room for sectors, which must be as long as they are. */
  byte[] room(long length) throws Refusal {
    return transfer(Request.Direction.FROM_DEVICE, length);
  }

  /** Cuts the reply to the allocation length, where most commands have it. */
  void answer(ByteBuffer reply) throws Refusal {
    answer(reply, shortAt(7));
  }

  void answer(ByteBuffer reply, int allocation) throws Refusal {
    Refusal.unless(request.direction() != Request.Direction.TO_DEVICE, Sense.INVALID_FIELD);
    int bytes = Math.min(Math.min(reply.limit(), allocation), request.data().capacity());
    request.data().put(0, reply, 0, bytes);
    cutAt(bytes);
  }

  /** A reply that starts with the count of its other bytes. */
  static ByteBuffer counted(int length) {
    return ByteBuffer.allocate(length).putShort(0, (short) (length - 2));
  }

  /** Puts the low byte of each value. */
  static ByteBuffer put(ByteBuffer reply, int at, int... values) {
    for (int n = 0; n < values.length; n++) {
      reply.put(at + n, (byte) values[n]);
    }
    return reply;
  }

  static ByteBuffer put(ByteBuffer reply, int at, Msf time) {
    return put(reply, at, time.minute(), time.second(), time.frame());
  }

  /** Four bytes, as a sector number or as a time. */
  static void putAddress(ByteBuffer reply, int at, int address, boolean asTime) {
    if (asTime) {
      put(reply, at + 1, Msf.ofAddress(address));
    } else {
      reply.putInt(at, address);
    }
  }

  private byte[] transfer(Request.Direction direction, long length) throws Refusal {
    Refusal.unless(
        request.dataBytes().length == length && (length == 0 || request.direction() == direction),
        Sense.INVALID_FIELD);
    return request.dataBytes();
  }
}
