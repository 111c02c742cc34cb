package weft.scsi;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.Stream;

/** The MMC commands that we send. */
enum Opcode {
  TEST_UNIT_READY(0x00),
  INQUIRY(0x12),
  PREVENT_ALLOW_MEDIUM_REMOVAL(0x1E),
  READ_CAPACITY(0x25),
  READ(0x28),
  WRITE(0x2A),
  SYNCHRONIZE_CACHE(0x35),
  GET_CONFIGURATION(0x46),
  READ_DISC_INFORMATION(0x51),
  READ_TRACK_INFORMATION(0x52),
  MODE_SELECT(0x55),
  CLOSE_TRACK_SESSION(0x5B);

  private final int code;

  Opcode(int code) {
    this.code = code;
  }

  static Optional<Opcode> of(int code) {
    return Stream.of(values()).filter(opcode -> opcode.code == code).findFirst();
  }

  int cdbLength() {
    return code < 0x20 ? 6 : 10;
  }

  /** A command block with every other field zero. */
  ByteBuffer cdb() {
    return ByteBuffer.allocate(cdbLength()).put(0, (byte) code);
  }

  String title() {
    return name().replace('_', ' ');
  }
}
