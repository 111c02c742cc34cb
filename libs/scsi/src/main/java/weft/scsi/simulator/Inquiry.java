package weft.scsi.simulator;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import weft.scsi.command.Device;
import weft.scsi.command.Identity;
import weft.scsi.command.Sense;

/** What the drive says of itself. */
final class Inquiry {
  private static final byte[] NAME = "WEFT    SIM RECORDER    1.00".getBytes(US_ASCII);

  private Inquiry() {}

  static void identify(Exchange command) throws Refusal {
    ByteBuffer reply = ByteBuffer.allocate(36);
    if (!command.has(1, 1)) {
      Refusal.unless(command.byteAt(2) == 0, Sense.INVALID_FIELD);
      Exchange.put(reply, 0, Identity.OPTICAL, 0x80, 5, 2, 31).put(8, NAME);
    } else if (command.byteAt(2) == 0) {
      Exchange.put(reply, 0, Identity.OPTICAL, 0, 0, 2, 0, 0x83);
    } else {
      Refusal.unless(command.byteAt(2) == 0x83, Sense.INVALID_FIELD);
      Exchange.put(reply, 0, Identity.OPTICAL, 0x83, 0, 4 + NAME.length, 2, 1, 0, NAME.length)
          .put(8, NAME);
    }
    command.answer(reply, command.shortAt(3));
  }

  /** The buffer is always empty, since each write reaches the medium at once. */
  static void bufferCapacity(Exchange command) throws Refusal {
    ByteBuffer reply = Exchange.counted(12);
    command.answer(
        command.has(1, 1)
            ? reply.put(3, (byte) 1).putInt(8, WriteCache.BYTES / Device.SECTOR)
            : reply.putInt(4, WriteCache.BYTES).putInt(8, WriteCache.BYTES));
  }
}
