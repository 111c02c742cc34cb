package weft.scsi.command;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What READ FORMAT CAPACITIES says: the present or largest size, and the formats on offer. */
public record Formats(State state, long sectors, List<Offer> offers) {
  /** In the order of their codes. */
  public enum State {
    RESERVED,
    UNFORMATTED,
    FORMATTED,
    UNKNOWN
  }

  /** {@code parameter} is the descriptor's last three bytes. */
  public record Offer(int type, long sectors, int parameter) {}

  static Formats of(ByteBuffer reply) {
    List<Offer> offers = new ArrayList<>();
    for (int at = 12; at + 8 <= Math.min(reply.capacity(), 4 + (reply.get(3) & 0xFF)); at += 8) {
      offers.add(
          new Offer(
              (reply.get(at + 4) & 0xFF) >> 2,
              Integer.toUnsignedLong(reply.getInt(at)),
              reply.getInt(at + 4) & 0xFFFFFF));
    }
    return new Formats(
        List.of(State.values()).get(reply.get(8) & 3),
        Integer.toUnsignedLong(reply.getInt(4)),
        offers);
  }

  public Optional<Offer> offer(int type) {
    return offers.stream().filter(offer -> offer.type() == type).findFirst();
  }
}
