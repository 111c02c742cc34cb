package weft.scsi.simulator;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import weft.scsi.cd.Msf;
import weft.scsi.command.Device;
import weft.scsi.command.Sense;

/** MODE SENSE and MODE SELECT: error recovery, write parameters and capabilities. */
final class ModePages {
  private static final int RECOVERY = 0x01;
  private static final int WRITING = 0x05;
  private static final int CAPABILITIES = 0x2A;
  private static final int ALL = 0x3F;

  private final SimulatedDisc disc;
  private final Speeds speeds;
  private ByteBuffer recovery = defaultRecovery();
  private ByteBuffer writing;

  ModePages(SimulatedDisc disc, Speeds speeds) {
    this.disc = disc;
    this.speeds = speeds;
    writing = defaultWriting();
  }

  WritePage writing() {
    return new WritePage(writing);
  }

  boolean correctsErrors() {
    return (recovery.get(2) & 1) == 0;
  }

  void reset() {
    recovery = defaultRecovery();
    writing = defaultWriting();
  }

  void sense(Exchange command, boolean isShort, boolean locked) throws Refusal {
    int code = command.byteAt(2) & ALL;
    List<Integer> codes =
        Stream.of(RECOVERY, WRITING, CAPABILITIES)
            .filter(page -> code == page || code == ALL)
            .toList();
    Refusal.unless(!codes.isEmpty() && command.byteAt(3) == 0, Sense.INVALID_FIELD);
    ByteBuffer reply = ByteBuffer.allocate(255).position(isShort ? 4 : 8);
    codes.forEach(page -> reply.put(page(page, command.byteAt(2) >> 6, locked).duplicate()));
    reply.flip();
    if (isShort) {
      command.answer(reply.put(0, (byte) (reply.limit() - 1)), command.byteAt(4));
    } else {
      command.answer(reply.putShort(0, (short) (reply.limit() - 2)));
    }
  }

  void select(Exchange command, boolean isShort) throws Refusal {
    byte[] list = command.received(isShort ? command.byteAt(4) : command.shortAt(7));
    int at = isShort ? 4 : 8;
    Refusal.unless(list.length == 0 || list.length >= at, Sense.INVALID_PARAMETER);
    if (list.length > 0 && list[at - 1] != 0) {
      // A block descriptor may only confirm the length of a sector.
      Refusal.unless(
          list[at - 1] == 8
              && list.length >= at + 8
              && ByteBuffer.wrap(list).getInt(at + 4) == Device.SECTOR,
          Sense.INVALID_PARAMETER);
      at += 8;
    }
    while (at < list.length) {
      int code = list[at] & ALL;
      int length = (code == RECOVERY ? recovery : writing).capacity();
      Refusal.unless(
          (code == RECOVERY || code == WRITING)
              && at + length <= list.length
              && list[at + 1] == length - 2,
          Sense.INVALID_PARAMETER);
      ByteBuffer page =
          ByteBuffer.wrap(Arrays.copyOfRange(list, at, at + length)).put(0, (byte) code);
      if (code == RECOVERY) {
        recovery = page;
      } else {
        new WritePage(page).check();
        writing = page;
      }
      at += length;
    }
  }

  /** {@code control} asks for the current values, the changeable bits, or the defaults. */
  private ByteBuffer page(int code, int control, boolean locked) {
    ByteBuffer page =
        switch (code) {
          case RECOVERY -> control == 0 ? recovery : defaultRecovery();
          case WRITING -> control == 0 ? writing : defaultWriting();
          default -> capabilities(locked);
        };
    for (int at = 2; control == 1 && at < page.capacity(); at++) {
      page.put(at, (byte) (code == CAPABILITIES ? 0 : 0xFF));
    }
    return page;
  }

  private static ByteBuffer empty(int code, int length) {
    return Exchange.put(ByteBuffer.allocate(length), 0, code, length - 2);
  }

  private static ByteBuffer defaultRecovery() {
    return empty(RECOVERY, 12).put(3, (byte) 5);
  }

  private ByteBuffer defaultWriting() {
    ByteBuffer page = empty(WRITING, 52).putShort(14, (short) Msf.PAUSE);
    return disc.contents().isCd()
        ? Exchange.put(page, 2, WritePage.TAO, 4, 8)
        : Exchange.put(page, 2, WritePage.PACKET, 5, 8);
  }

  private ByteBuffer capabilities(boolean locked) {
    List<Integer> offered = speeds.offered();
    ByteBuffer page = empty(CAPABILITIES, 32 + 4 * offered.size());
    // Reads and writes all CDs and DVDs, with every sector form and sub-channel, and has a tray.
    Exchange.put(page, 2, 0x3F, 0x37, 0xF0, 0x77, locked ? 0x2B : 0x29, 0x20);
    short fastest = offered.getFirst().shortValue();
    page.putShort(8, fastest)
        .putShort(12, (short) (WriteCache.BYTES >> 10))
        .putShort(14, (short) speeds.reading())
        .putShort(18, fastest)
        .putShort(20, (short) speeds.writing())
        .putShort(28, (short) speeds.writing())
        .putShort(30, (short) offered.size());
    for (int n = 0; n < offered.size(); n++) {
      page.putInt(32 + 4 * n, offered.get(n));
    }
    return page;
  }
}
