package weft.gateway.browse;

import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** One page of a list. {@code next} is the address of the page that follows, or empty. */
record ListPage<T>(List<T> items, String next) {
  interface Source<T> {
    List<T> from(@Nullable Long key, int limit);
  }

  /** A page can end early, so only asking for more tells whether there is any. */
  static <T> ListPage<T> of(
      Source<T> source,
      @Nullable Long start,
      int rows,
      ToLongFunction<T> key,
      LongFunction<String> next) {
    List<T> items = source.from(start, rows);
    if (items.isEmpty()) {
      return new ListPage<>(items, "");
    }
    long last = key.applyAsLong(items.getLast());
    return new ListPage<>(items, source.from(last, 1).isEmpty() ? "" : next.apply(last));
  }
}
