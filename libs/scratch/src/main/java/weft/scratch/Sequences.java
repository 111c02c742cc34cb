package weft.scratch;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Sequences that are read on demand, so that little of them is held at a time. */
public final class Sequences {
  private Sequences() {}

  /**
   * Asks for the page after an item, or with null for the first, until a page is empty. Each
   * iteration starts anew.
   */
  public static <T> Iterable<T> paged(Function<@Nullable T, List<T>> pageAfter) {
    return () ->
        new Iterator<>() {
          private Iterator<T> page = Collections.emptyIterator();
          private @Nullable T last;
          private boolean ended;

          @Override
          public boolean hasNext() {
            if (!page.hasNext() && !ended) {
              page = pageAfter.apply(last).iterator();
              ended = !page.hasNext();
            }
            return !ended;
          }

          @Override
          public T next() {
            if (!hasNext()) {
              throw new NoSuchElementException();
            }
            T item = page.next();
            last = item;
            return item;
          }
        };
  }

  public static <T> Iterable<List<T>> windows(Iterable<T> items, int size) {
    return () -> stream(items).gather(Gatherers.windowFixed(size)).iterator();
  }

  /** Unlike a joined stream's iterator, it reads nothing ahead. */
  public static <T> Iterable<T> concat(Iterable<T> first, Iterable<T> second) {
    return () ->
        new Iterator<>() {
          private final Iterator<T> head = first.iterator();
          private final Iterator<T> tail = second.iterator();

          @Override
          public boolean hasNext() {
            return head.hasNext() || tail.hasNext();
          }

          @Override
          public T next() {
            return head.hasNext() ? head.next() : tail.next();
          }
        };
  }

  public static <T, R> Iterable<R> map(Iterable<T> items, Function<T, R> function) {
    return () -> stream(items).map(function).iterator();
  }

  public static <T> Iterable<T> filter(Iterable<T> items, Predicate<T> test) {
    return () -> stream(items).filter(test).iterator();
  }

  public static <T> Stream<T> stream(Iterable<T> items) {
    return StreamSupport.stream(items.spliterator(), false);
  }
}
