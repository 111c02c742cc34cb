package weft.scsi.simulator;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Sense;

/** READ DISC STRUCTURE and SEND DISC STRUCTURE, for DVD and BD. */
record Structures(SimulatedDisc disc) {
  private static final int PHYSICAL = 0x00;
  private static final int COPYRIGHT = 0x01;
  private static final int SPARES = 0x0A;
  private static final int PRE_RECORDED = 0x0E;
  private static final int PHYSICAL_OF_LEAD_IN = 0x10;
  private static final int ADIP = 0x11;
  private static final int LAYER_BOUNDARY = 0x20;
  private static final int LAYER_JUMP = 0x23;
  private static final int LIST = 0xFF;

  /** The physical number of a DVD's sector 0. */
  private static final int DATA_ZONE = 0x30000;

  private static final byte[] MAKER = "WEFT".getBytes(US_ASCII);

  void read(Exchange command) throws Refusal {
    DiscState contents = disc.contents();
    boolean bd = contents.medium.family() == Medium.Family.BD;
    Refusal.unless(!contents.isCd(), Refusal.INCOMPATIBLE_MEDIUM);
    int format = command.byteAt(7);
    Refusal.unless(
        (command.byteAt(1) & 0x0F) == (bd ? 1 : 0)
            && formats().contains(format)
            && command.byteAt(6) <= (contents.isDualLayer() ? 1 : 0),
        Sense.INVALID_FIELD);
    command.answer(
        switch (format) {
          case PHYSICAL ->
              bd
                  ? bdInformation()
                  : physical(contents.sessions > 0 ? contents.leadOut() : contents.capacity);
          case PHYSICAL_OF_LEAD_IN, ADIP -> physical(contents.capacity);
          case SPARES ->
              Exchange.counted(16)
                  .putInt(8, contents.capacity - contents.usable())
                  .putInt(12, contents.capacity - contents.usable());
          case PRE_RECORDED -> preRecorded();
          case LAYER_BOUNDARY ->
              Exchange.counted(12)
                  .put(4, (byte) (contents.layerBreak > 0 || !contents.isBlank() ? 0x80 : 0))
                  .putInt(8, layer0());
          case LAYER_JUMP -> Exchange.counted(12).putInt(8, Math.max(0, contents.layerBreak - 1));
          case LIST -> list();
          default -> Exchange.counted(8);
        },
        command.shortAt(8));
  }

  /** Sets where layer 0 ends, once, on a blank. */
  void send(Exchange command, WritePage page) throws IOException {
    DiscState contents = disc.contents();
    ByteBuffer list = ByteBuffer.wrap(command.received(command.shortAt(8)));
    boolean jumps = contents.medium == Medium.DVD_R_DL;
    Refusal.unless(
        contents.isDualLayer()
            && command.byteAt(7) == (jumps ? LAYER_JUMP : LAYER_BOUNDARY)
            && list.capacity() == 12,
        Sense.INVALID_FIELD);
    Refusal.unless(
        contents.nextTrack().next() == 0
            && contents.layerBreak == 0
            && (!jumps || page.writeType() == WritePage.LAYER_JUMP),
        Sense.SEQUENCE_ERROR);
    int sectors = list.getInt(8) + (jumps ? 1 : 0);
    Refusal.unless(
        sectors > 0 && sectors % contents.block() == 0 && sectors <= layer0(),
        Sense.INVALID_PARAMETER);
    contents.layerBreak = sectors;
    disc.save();
  }

  private List<Integer> formats() {
    return switch (disc.contents().medium) {
      case BD_R, BD_RE -> List.of(PHYSICAL, SPARES, LIST);
      case DVD_R, DVD_RW -> List.of(PHYSICAL, COPYRIGHT, PRE_RECORDED, PHYSICAL_OF_LEAD_IN, LIST);
      case DVD_R_DL ->
          List.of(
              PHYSICAL,
              COPYRIGHT,
              PRE_RECORDED,
              PHYSICAL_OF_LEAD_IN,
              LAYER_BOUNDARY,
              LAYER_JUMP,
              LIST);
      case DVD_PLUS_R_DL -> List.of(PHYSICAL, COPYRIGHT, ADIP, LAYER_BOUNDARY, LIST);
      case DVD_RAM -> List.of(PHYSICAL, COPYRIGHT, SPARES, LIST);
      default -> List.of(PHYSICAL, COPYRIGHT, ADIP, LIST);
    };
  }

  private ByteBuffer list() {
    ByteBuffer reply = Exchange.counted(4 + 4 * formats().size()).position(4);
    formats().forEach(format -> reply.putInt(format << 24 | 0x40 << 16));
    return reply;
  }

  private int layer0() {
    DiscState contents = disc.contents();
    return contents.medium == Medium.DVD_PLUS_R_DL ? contents.usable() / 2 : contents.capacity / 2;
  }

  private ByteBuffer physical(int sectors) {
    DiscState contents = disc.contents();
    int book =
        switch (contents.medium) {
          case DVD_RAM -> 0x16;
          case DVD_R, DVD_R_DL -> 0x25;
          case DVD_RW -> 0x32;
          case DVD_PLUS_RW -> 0x92;
          case DVD_PLUS_R_DL -> 0xE1;
          default -> 0xA1;
        };
    ByteBuffer reply =
        Exchange.put(
            Exchange.counted(4 + Device.SECTOR),
            4,
            book,
            0x0F,
            (contents.isDualLayer() ? 0x30 : 0) | (contents.isErasable() ? 4 : 2));
    int last = DATA_ZONE + sectors - 1;
    if (contents.isDualLayer()) {
      // Layer 1 runs back, and each of its sectors has the complement of the number beneath it.
      int turn = DATA_ZONE + layer0() - 1;
      reply.putInt(16, turn);
      last = last <= turn ? last : (~turn & 0xFFFFFF) + last - turn - 1;
    }
    return reply.putInt(8, DATA_ZONE).putInt(12, last).put(23, MAKER);
  }

  /** Fields of eight bytes, each after its number. The third and fourth name the maker. */
  private static ByteBuffer preRecorded() {
    ByteBuffer reply = Exchange.counted(68);
    for (int field = 1; field <= 5; field++) {
      reply.put(8 * field - 4, (byte) field);
    }
    return reply.put(21, MAKER);
  }

  private ByteBuffer bdInformation() {
    String type = disc.contents().medium == Medium.BD_R ? "BDR" : "BDW";
    return Exchange.counted(4100)
        .put(4, "DI".getBytes(US_ASCII))
        .put(12, type.getBytes(US_ASCII))
        .put(16, (byte) 0x12)
        .put(104, MAKER);
  }
}
