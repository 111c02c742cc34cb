package weft.scsi.command;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The MMC commands that we send or simulate. */
public enum Opcode {
  TEST_UNIT_READY(0x00),
  REZERO_UNIT(0x01),
  REQUEST_SENSE(0x03),
  FORMAT_UNIT(0x04),
  INQUIRY(0x12),
  MODE_SELECT_6(0x15),
  MODE_SENSE_6(0x1A),
  START_STOP_UNIT(0x1B),
  PREVENT_ALLOW_MEDIUM_REMOVAL(0x1E),
  READ_FORMAT_CAPACITIES(0x23),
  READ_CAPACITY(0x25),
  READ(0x28),
  WRITE(0x2A),
  SEEK(0x2B),
  SYNCHRONIZE_CACHE(0x35),
  READ_BUFFER(0x3C),
  READ_SUB_CHANNEL(0x42),
  READ_TOC(0x43),
  READ_HEADER(0x44),
  GET_CONFIGURATION(0x46),
  GET_EVENT_STATUS(0x4A),
  READ_DISC_INFORMATION(0x51),
  READ_TRACK_INFORMATION(0x52),
  RESERVE_TRACK(0x53),
  SEND_OPC(0x54),
  MODE_SELECT(0x55),
  MODE_SENSE(0x5A),
  CLOSE_TRACK_SESSION(0x5B),
  READ_BUFFER_CAPACITY(0x5C),
  SEND_CUE_SHEET(0x5D),
  REPORT_LUNS(0xA0),
  BLANK(0xA1),
  READ_12(0xA8),
  WRITE_12(0xAA),
  GET_PERFORMANCE(0xAC),
  READ_DISC_STRUCTURE(0xAD),
  SET_STREAMING(0xB6),
  READ_CD_MSF(0xB9),
  SET_CD_SPEED(0xBB),
  MECHANISM_STATUS(0xBD),
  READ_CD(0xBE),
  SEND_DISC_STRUCTURE(0xBF);

  private static final Map<Integer, Opcode> BY_CODE =
      Stream.of(values())
          .collect(Collectors.toUnmodifiableMap(opcode -> opcode.code, opcode -> opcode));

  private final int code;

  Opcode(int code) {
    this.code = code;
  }

  public static Optional<Opcode> of(int code) {
    return Optional.ofNullable(BY_CODE.get(code));
  }

  public int cdbLength() {
    if (code < 0x20) {
      return 6;
    }
    return code < 0xA0 ? 10 : 12;
  }

  /** A command block with every other field zero. */
  public ByteBuffer cdb() {
    return ByteBuffer.allocate(cdbLength()).put(0, (byte) code);
  }

  public String title() {
    return name().replace('_', ' ');
  }
}
