package weft.protocol.accounts;

import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;
import weft.protocol.Texts;

/**
 * A token to be issued.
 *
 * @param label what it is for
 * @param days until it expires; by default {@value #DEFAULT_DAYS}
 */
public record NewToken(@Nullable String label, @Nullable Integer days) {
  public static final int DEFAULT_DAYS = 365;
  private static final int MOST_DAYS = 3650;
  private static final int LABEL_BYTES = 200;

  public NewToken {
    if (label != null) {
      Texts.require("the label", label, LABEL_BYTES);
    }
    if (days != null && (days < 1 || days > MOST_DAYS)) {
      throw Problem.Kind.INVALID.because(
          "a token cannot last " + days + " days", "give from 1 to " + MOST_DAYS);
    }
  }
}
