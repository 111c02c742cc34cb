package weft.scratch;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The JDK's own collections. */
final class MemoryScratch implements Scratch {
  @Override
  public <V> ScratchMap<V> map(Class<V> type) {
    NavigableMap<String, V> values = new TreeMap<>();
    return new ScratchMap<>() {
      @Override
      public @Nullable V get(String key) {
        return values.get(key);
      }

      @Override
      public void put(String key, V value) {
        values.put(key, value);
      }

      @Override
      public boolean add(String key, V value) {
        return values.putIfAbsent(key, value) == null;
      }

      @Override
      public void remove(String key) {
        values.remove(key);
      }

      @Override
      public @Nullable V firstFrom(String key, String prefix) {
        Map.Entry<String, V> found = values.ceilingEntry(key);
        return found != null && found.getKey().startsWith(prefix) ? found.getValue() : null;
      }

      // A copy, so that the map may change meanwhile.
      @Override
      public Iterable<V> startingWith(String prefix) {
        List<V> found = new ArrayList<>();
        for (Map.Entry<String, V> entry : values.tailMap(prefix).entrySet()) {
          if (!entry.getKey().startsWith(prefix)) {
            break;
          }
          found.add(entry.getValue());
        }
        return found;
      }

      @Override
      public Iterator<V> iterator() {
        return new ArrayList<>(values.values()).iterator();
      }
    };
  }

  @Override
  public <V> List<V> list(Class<V> type) {
    return new ArrayList<>();
  }

  @Override
  public void close() {}
}
