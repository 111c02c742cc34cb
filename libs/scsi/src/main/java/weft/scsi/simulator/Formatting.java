package weft.scsi.simulator;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Sense;
import weft.scsi.simulator.DiscState.Format;

/** READ FORMAT CAPACITIES and FORMAT UNIT. */
record Formatting(SimulatedDisc disc) {
  private static final int FULL = 0x00;
  private static final int DVD_RW_FULL = 0x10;
  private static final int DVD_RW_GROW = 0x13;
  private static final int DVD_RW_QUICK = 0x15;
  private static final int DVD_PLUS_RW = 0x26;
  private static final int BD_RE_SPARES = 0x30;
  private static final int BD_RE_NO_SPARES = 0x31;

  private record Offer(int type, int sectors, int parameter) {}

  static boolean appliesTo(Medium medium) {
    return medium.writing() == Medium.Writing.OVERWRITE
        || medium == Medium.DVD_RW
        || medium == Medium.BD_R;
  }

  void capacities(Exchange command) throws Refusal {
    DiscState contents = disc.contents();
    List<Offer> offers = offers();
    ByteBuffer reply = ByteBuffer.allocate(12 + 8 * offers.size());
    int state = contents.isBlank() && contents.format == Format.NONE ? 1 : isGrowingDvdRw() ? 3 : 2;
    reply
        .putInt(reply.capacity() - 4)
        .putInt(
            contents.sessions > 0 && contents.medium != Medium.BD_R
                ? contents.leadOut()
                : contents.usable())
        .putInt(state << 24 | Device.SECTOR);
    offers.forEach(
        offer -> reply.putInt(offer.sectors()).putInt(offer.type() << 26 | offer.parameter()));
    command.answer(reply);
  }

  void format(Exchange command) throws IOException {
    DiscState contents = disc.contents();
    Refusal.unless((command.byteAt(1) & 0x17) == 0x11, Sense.INVALID_FIELD);
    ByteBuffer list = ByteBuffer.wrap(command.received(12));
    Refusal.unless(!offers().isEmpty(), Refusal.INCOMPATIBLE_MEDIUM);
    int type = (list.get(8) & 0xFF) >> 2;
    int sectors = list.getInt(4);
    Offer offer =
        offers().stream()
            .filter(each -> each.type() == type)
            .findFirst()
            .orElseThrow(() -> new Refusal(Sense.INVALID_PARAMETER));
    boolean sizeFits =
        contents.medium == Medium.DVD_RW
            ? sectors >= 0 && sectors <= offer.sectors() && sectors % contents.block() == 0
            : sectors == offer.sectors() || (type == DVD_PLUS_RW && sectors == -1) || type == FULL;
    // A BD-R's other subtypes are pseudo-overwrite and random recording, which this drive lacks.
    Refusal.unless(
        list.getShort(2) == 8
            && sizeFits
            && (contents.medium != Medium.BD_R || (list.get(8) & 3) == 1),
        Sense.INVALID_PARAMETER);
    if (type == DVD_RW_GROW || (type == DVD_PLUS_RW && (list.get(11) & 1) != 0)) {
      Refusal.unless(
          type == DVD_RW_GROW
              || contents.format == Format.PARTIAL
              || contents.format == Format.GROWING,
          Sense.SEQUENCE_ERROR);
      contents.setFormat(
          Format.GROWING, contents.formattedSectors + (type == DVD_RW_GROW ? sectors : 0));
      disc.save();
      return;
    }
    contents.setFormat(
        type == DVD_RW_QUICK || type == DVD_PLUS_RW ? Format.GROWING : Format.COMPLETE,
        type == DVD_RW_QUICK || type == DVD_RW_FULL ? sectors : offer.sectors());
    Blanking.eraseTracks(contents);
    disc.saveErased();
  }

  private boolean isGrowingDvdRw() {
    return disc.contents().medium == Medium.DVD_RW && disc.contents().format == Format.GROWING;
  }

  private List<Offer> offers() {
    DiscState contents = disc.contents();
    int all = contents.capacity;
    Offer full = new Offer(FULL, contents.capacityWithSpares(), Device.SECTOR);
    return switch (contents.medium) {
      case DVD_RW ->
          Stream.of(
                  full,
                  new Offer(DVD_RW_FULL, all, 16),
                  new Offer(DVD_RW_GROW, all - contents.formattedSectors, 16),
                  new Offer(DVD_RW_QUICK, all, 16))
              .filter(offer -> offer.type() != DVD_RW_GROW || contents.format == Format.COMPLETE)
              .toList();
      case DVD_PLUS_RW -> List.of(full, new Offer(DVD_PLUS_RW, all, 0));
      case DVD_RAM -> List.of(full);
      case BD_RE ->
          List.of(
              full,
              new Offer(BD_RE_SPARES, full.sectors(), (all - full.sectors()) / contents.block()),
              new Offer(BD_RE_NO_SPARES, all, Device.SECTOR));
      case BD_R -> contents.isBlank() && contents.format == Format.NONE ? List.of(full) : List.of();
      default -> List.of();
    };
  }
}
