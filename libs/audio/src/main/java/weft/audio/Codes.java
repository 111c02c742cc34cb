package weft.audio;

import java.util.Locale;

/**
 * The two numbers that a CD can carry in its sub-channel. A wrong one is an {@link
 * IllegalArgumentException}.
 */
public final class Codes {
  private Codes() {}

  /** A UPC of 12 digits is the EAN with a zero before it. */
  public static String catalogue(String text) {
    if (!text.matches("\\d{12,13}")) {
      throw new IllegalArgumentException("the catalogue number '" + text + "' must have 13 digits");
    }
    return text.length() == 12 ? "0" + text : text;
  }

  public static String isrc(String text) {
    String code = text.replace("-", "").toUpperCase(Locale.ROOT);
    if (!code.matches("[A-Z0-9]{5}\\d{7}")) {
      throw new IllegalArgumentException(
          "the ISRC '"
              + text
              + "' must have five letters or digits and then seven digits, as in US-ABC-26-00001");
    }
    return code;
  }
}
