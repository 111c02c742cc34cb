package weft.scsi.command;

import java.util.List;
import weft.scsi.command.Reply.Advice;

/** Why a device refused a command: the sense key, additional code and qualifier. */
public record Sense(int key, int code, int qualifier) {
  public static final Sense NONE = new Sense(0, 0, 0);
  public static final Sense UNRECOVERED_READ = new Sense(3, 0x11, 0);
  public static final Sense LOSS_OF_STREAMING = new Sense(3, 0x0C, 9);
  public static final Sense INVALID_OPCODE = new Sense(5, 0x20, 0);
  public static final Sense ADDRESS_OUT_OF_RANGE = new Sense(5, 0x21, 0);
  public static final Sense INVALID_WRITE_ADDRESS = new Sense(5, 0x21, 2);
  public static final Sense INVALID_FIELD = new Sense(5, 0x24, 0);
  public static final Sense INVALID_PARAMETER = new Sense(5, 0x26, 0);
  public static final Sense SEQUENCE_ERROR = new Sense(5, 0x2C, 0);
  public static final Sense ILLEGAL_MODE = new Sense(5, 0x64, 0);
  public static final Sense INCOMPLETE_TRACK = new Sense(5, 0x72, 3);

  private static final List<String> KEYS =
      List.of(
          "no sense",
          "recovered error",
          "not ready",
          "medium error",
          "hardware error",
          "illegal request",
          "unit attention",
          "data protect",
          "blank check",
          "vendor specific",
          "copy aborted",
          "aborted command",
          "equal",
          "volume overflow",
          "miscompare",
          "completed");

  /** Reads the fixed or the descriptor format. Anything else says nothing. */
  public static Sense parse(byte[] data) {
    int format = data.length == 0 ? 0 : data[0] & 0x7F;
    if ((format == 0x70 || format == 0x71) && data.length >= 14) {
      return new Sense(data[2] & 0x0F, data[12] & 0xFF, data[13] & 0xFF);
    }
    if ((format == 0x72 || format == 0x73) && data.length >= 4) {
      return new Sense(data[1] & 0x0F, data[2] & 0xFF, data[3] & 0xFF);
    }
    return NONE;
  }

  /** In the fixed format. */
  public byte[] toBytes() {
    return new byte[] {
      0x70, 0, (byte) key, 0, 0, 0, 0, 10, 0, 0, 0, 0, (byte) code, (byte) qualifier, 0, 0, 0, 0
    };
  }

  public String keyName() {
    return KEYS.get(key);
  }

  public boolean isIllegalRequest() {
    return key == 5;
  }

  public boolean isMediumError() {
    return key == 3;
  }

  public boolean meansNoMedium() {
    return key == 2 && code == 0x3A;
  }

  public Advice advice() {
    return switch (key) {
      case 0x1 -> Advice.DONE;
      case 0x2 -> isPassing() ? Advice.WAIT : Advice.FAIL;
      case 0x3, 0x6, 0xB -> Advice.RETRY;
      default -> Advice.FAIL;
    };
  }

  /** Qualifiers 2 and 3 ask for a command or a person, so waiting would not end them. */
  private boolean isPassing() {
    return code == 0x04 && qualifier != 2 && qualifier != 3;
  }

  public String describe() {
    String meaning = meaning();
    return "%X/%02X/%02X (%s%s)"
        .formatted(key, code, qualifier, KEYS.get(key), meaning.isEmpty() ? "" : ": " + meaning);
  }

  public String meaning() {
    return switch (code << 8 | qualifier) {
      case 0x0401 -> "becoming ready";
      case 0x0404 -> "format in progress";
      case 0x3010 -> "medium not formatted";
      case 0x5302 -> "medium removal prevented";
      case 0x0407 -> "operation in progress";
      case 0x0408 -> "long write in progress";
      case 0x0C09 -> "loss of streaming";
      case 0x2102 -> "invalid address for write";
      case 0x3005 -> "cannot write this medium";
      case 0x3A02 -> "no medium, tray open";
      case 0x7203 -> "incomplete track in session";
      case 0x7303 -> "power calibration failed";
      default -> meaningOfCode();
    };
  }

  private String meaningOfCode() {
    return switch (code) {
      case 0x02 -> "no seek complete";
      case 0x04 -> "the drive is not ready";
      case 0x09 -> "track following error";
      case 0x0C -> "write error";
      case 0x11 -> "unrecovered read error";
      case 0x20 -> "invalid command";
      case 0x21 -> "address out of range";
      case 0x24 -> "invalid field in the command";
      case 0x26 -> "invalid field in the parameters";
      case 0x27 -> "write protected";
      case 0x28 -> "the medium may have changed";
      case 0x29 -> "the drive was reset";
      case 0x2C -> "command sequence error";
      case 0x30 -> "incompatible medium";
      case 0x3A -> "no medium";
      case 0x44 -> "internal drive failure";
      case 0x57 -> "cannot read the table of contents";
      case 0x63 -> "end of user area encountered on this track";
      case 0x64 -> "illegal mode for this track";
      case 0x72 -> "cannot close the session";
      default -> "";
    };
  }
}
