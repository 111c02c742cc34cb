package weft.scratch;

import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Values in the order of their keys, which is that of {@link String#compareTo}. {@link Keys} makes
 * a key of several fields. While it is iterated, only entries that have been passed may change.
 */
public interface ScratchMap<V> extends Iterable<V> {
  @Nullable V get(String key);

  void put(String key, V value);

  /** Changes nothing, and returns false, if the key has a value. */
  boolean add(String key, V value);

  void remove(String key);

  /** The values whose keys begin so. */
  Iterable<V> startingWith(String prefix);

  /** Of those whose keys begin with {@code prefix}, the first at or after {@code key}. */
  @Nullable V firstFrom(String key, String prefix);

  default boolean has(String key) {
    return get(key) != null;
  }

  default boolean isEmpty() {
    return !iterator().hasNext();
  }

  default Stream<V> stream() {
    return StreamSupport.stream(spliterator(), false);
  }
}
