package weft.scsi.simulator;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import weft.scsi.command.Sense;

/** A CD's catalogue number and its tracks' recording codes, as the host sends them. */
final class RecordedCodes {
  static final String CATALOGUE = "[0-9]{13}";
  static final String ISRC = "[0-9A-Z]{5}[0-9]{7}";

  private RecordedCodes() {}

  static String checked(String code, String pattern) throws Refusal {
    Refusal.unless(code.matches(pattern), Sense.INVALID_PARAMETER);
    return code;
  }

  /** From a Q frame of mode 2. */
  static String catalogueIn(byte[] q) {
    return HexFormat.of().formatHex(q, 1, 8).substring(0, 13);
  }

  /** From a Q frame of mode 3. */
  static String isrcIn(byte[] q) {
    StringBuilder code = new StringBuilder();
    int letters = ByteBuffer.wrap(q).getInt(1);
    for (int shift = 26; shift > 0; shift -= 6) {
      code.append((char) ('0' + (letters >> shift & 0x3F)));
    }
    return code.append(HexFormat.of().formatHex(q, 5, 9), 0, 7).toString();
  }
}
