package weft.client;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.protocol.Limits;

/** Reads a paged route. */
public final class Pages {
  private Pages() {}

  /** Fetches the page that follows a key, or the first for null. */
  @FunctionalInterface
  public interface Source<K, T> {
    List<T> after(@Nullable K key);
  }

  /** The first page is fetched at once, and each other when it is reached. */
  public static <K, T> Stream<T> stream(Function<T, K> key, Source<K, T> source) {
    return Stream.iterate(
            source.after(null),
            page -> !page.isEmpty(),
            page -> source.after(key.apply(page.getLast())))
        .flatMap(List::stream);
  }

  /** A route whose pages are asked for by the name of the item before. */
  @FunctionalInterface
  public interface Named<T> {
    List<T> after(@Nullable String name, int limit);
  }

  public static <T> List<T> all(Function<T, Object> name, Named<T> source) {
    return Pages.<String, T>stream(
            item -> name.apply(item).toString(), last -> source.after(last, Limits.PAGE))
        .toList();
  }
}
