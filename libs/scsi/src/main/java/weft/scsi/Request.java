package weft.scsi;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;

/** A command block and its data. Both are whole heap buffers, read and written by index. */
@SuppressWarnings("ByteBufferBackingArray") // Whole buffers start at offset 0.
record Request(ByteBuffer cdb, Direction direction, ByteBuffer data, Duration timeout) {
  enum Direction {
    NONE,
    TO_DEVICE,
    FROM_DEVICE
  }

  byte[] cdbBytes() {
    return cdb.array();
  }

  byte[] dataBytes() {
    return data.array();
  }

  int opcode() {
    return Byte.toUnsignedInt(cdb.get(0));
  }

  /** The command's name and bytes, as in {@code TEST UNIT READY [00 00 00 00 00 00]}. */
  String describe() {
    return Opcode.of(opcode()).map(Opcode::title).orElse("command")
        + " ["
        + HexFormat.ofDelimiter(" ").withUpperCase().formatHex(cdb.array())
        + "]";
  }
}
