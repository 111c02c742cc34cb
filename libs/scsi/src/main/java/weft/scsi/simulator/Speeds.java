package weft.scsi.simulator;

import java.nio.ByteBuffer;
import java.util.List;
import weft.scsi.command.Medium;
import weft.scsi.command.Sense;

/** The speeds that the drive offers and reports, in kB/s. They do not slow it. */
final class Speeds {
  private final SimulatedDisc disc;
  private int reading;
  private int writing;

  Speeds(SimulatedDisc disc) {
    this.disc = disc;
    reading = offered().getFirst();
    writing = reading;
  }

  /** The fastest first. */
  List<Integer> offered() {
    Medium.Family family = disc.contents().medium.family();
    List<Integer> factors =
        switch (family) {
          case CD -> List.of(48, 32, 24, 16, 8, 4, 2, 1);
          case DVD -> List.of(16, 8, 4, 2, 1);
          case BD -> List.of(6, 4, 2, 1);
        };
    return factors.stream().map(factor -> (int) Math.ceil(factor * family.singleSpeed())).toList();
  }

  int reading() {
    return reading;
  }

  int writing() {
    return writing;
  }

  void setCdSpeed(Exchange command) {
    reading = nextLower(command.shortAt(2));
    writing = nextLower(command.shortAt(4));
  }

  void setStreaming(Exchange command) throws Refusal {
    ByteBuffer descriptor = ByteBuffer.wrap(command.received(command.shortAt(9)));
    Refusal.unless(descriptor.capacity() == 28, Sense.INVALID_PARAMETER);
    boolean defaults = (descriptor.get(0) & 4) != 0;
    Refusal.unless(
        defaults || Integer.toUnsignedLong(descriptor.getInt(8)) <= disc.contents().capacity,
        Sense.INVALID_PARAMETER);
    reading = nextLower(defaults ? Long.MAX_VALUE : rate(descriptor, 12));
    writing = nextLower(defaults ? Long.MAX_VALUE : rate(descriptor, 20));
  }

  void performance(Exchange command) throws Refusal {
    int type = command.byteAt(10);
    Refusal.unless(type == 0 || type == 3, Sense.INVALID_FIELD);
    int last = disc.contents().usable() - 1;
    boolean ofWriting = command.has(1, 4);
    List<Integer> speeds =
        type == 3
            ? offered()
            : command.has(1, 2) ? List.of() : List.of(ofWriting ? writing : reading);
    ByteBuffer reply = ByteBuffer.allocate(8 + 16 * speeds.size());
    reply.putInt(reply.capacity() - 4).putInt(type == 0 && ofWriting ? 2 << 24 : 0);
    for (int speed : speeds) {
      reply
          .putInt(0)
          .putInt(type == 3 ? last : speed)
          .putInt(type == 3 ? speed : last)
          .putInt(speed);
    }
    command.answer(reply, 8 + 16 * command.shortAt(8));
  }

  private static long rate(ByteBuffer descriptor, int at) {
    return Integer.toUnsignedLong(descriptor.getInt(at))
        * 1000
        / Math.max(1, descriptor.getInt(at + 4));
  }

  /** Hosts round single speed in their own ways, so one percent less still counts. */
  private int nextLower(long wanted) {
    return offered().stream()
        .filter(speed -> speed * 0.99 <= wanted)
        .findFirst()
        .orElse(offered().getLast());
  }
}
