package weft.model;

import java.util.Locale;

/** Counts in words. */
public final class Plural {
  private Plural() {}

  /** As in "1 copy" and "2,000 copies". */
  public static String count(long number, String noun) {
    return String.format(
        Locale.ROOT,
        "%,d %s",
        number,
        number == 1
            ? noun
            : noun.endsWith("y")
                ? noun.substring(0, noun.length() - 1) + "ies"
                : noun + (noun.endsWith("ch") ? "es" : "s"));
  }
}
