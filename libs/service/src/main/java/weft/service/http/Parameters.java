package weft.service.http;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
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

  /** Cuts a page from a list that is short enough to be read whole. */
  public static <T> List<T> page(
      Stream<T> all, Function<T, String> key, @Nullable String after, int limit) {
    return all.filter(item -> after == null || key.apply(item).compareTo(after) > 0)
        .sorted(Comparator.comparing(key))
        .limit(pageSize(limit))
        .toList();
  }

  public static <T> T required(String what, @Nullable T value) {
    if (value == null) {
      throw Problem.Kind.INVALID.because(what + " is missing", "see /q/openapi");
    }
    return value;
  }
}
