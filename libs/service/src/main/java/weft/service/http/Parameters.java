package weft.service.http;

import org.jspecify.annotations.Nullable;
import weft.protocol.Limits;
import weft.protocol.Problem;

/** Checks on query parameters and bodies. */
public final class Parameters {
  private Parameters() {}

  public static int pageSize(int limit) {
    if (limit < 1 || limit > Limits.PAGE) {
      throw Problem.Kind.INVALID.because("limit must be from 1 to " + Limits.PAGE);
    }
    return limit;
  }

  public static <T> T required(String what, @Nullable T value) {
    if (value == null) {
      throw Problem.Kind.INVALID.because(what + " is missing", "see /q/openapi");
    }
    return value;
  }
}
