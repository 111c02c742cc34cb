package weft.scratch;

import java.util.AbstractList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;

/** A list that is stored elsewhere, and fetched a page at a time as it is read. */
public abstract class PagedList<T> extends AbstractList<T> {
  /** At least one item, from that index on. */
  protected abstract List<T> page(int from, int most);

  @Override
  public T get(int index) {
    return page(Objects.checkIndex(index, size()), 1).getFirst();
  }

  @Override
  public Iterator<T> iterator() {
    return new Iterator<>() {
      private Iterator<T> page = Collections.emptyIterator();
      private int next;

      @Override
      public boolean hasNext() {
        return next < size();
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        } else if (!page.hasNext()) {
          page = page(next, size() - next).iterator();
        }
        next++;
        return page.next();
      }
    };
  }

  @Override
  public List<T> subList(int start, int end) {
    Objects.checkFromToIndex(start, end, size());
    PagedList<T> whole = this;
    return new PagedList<>() {
      @Override
      protected List<T> page(int from, int most) {
        return whole.page(start + from, most);
      }

      @Override
      public int size() {
        return end - start;
      }
    };
  }
}
