package weft.scsi.command;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;

/** A command block and its data. Both are whole heap buffers, read and written by index. */
@SuppressWarnings("ByteBufferBackingArray") // Whole buffers start at offset 0.
public record Request(ByteBuffer cdb, Direction direction, ByteBuffer data, Duration timeout) {
  /** Which way the data goes. */
  public enum Direction {
    NONE,
    TO_DEVICE,
    FROM_DEVICE
  }

  public byte[] cdbBytes() {
    return cdb.array();
  }

  public byte[] dataBytes() {
    return data.array();
  }

  public int opcode() {
    return Byte.toUnsignedInt(cdb.get(0));
  }

  /** The command's name and bytes, as in {@code TEST UNIT READY [00 00 00 00 00 00]}. */
  public String describe() {
    return title() + " [" + HexFormat.ofDelimiter(" ").withUpperCase().formatHex(cdb.array()) + "]";
  }

  public String title() {
    return Opcode.of(opcode()).map(Opcode::title).orElse("command");
  }
}
