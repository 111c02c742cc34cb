package weft.protocol;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The codecs of the JDK's types, and the way from any type to its codec. */
public final class Codecs {
  public static final Codec<Boolean> BOOLEAN =
      new Codec<>() {
        @Override
        public Boolean read(JsonInput in) throws IOException {
          if (in.parser.hasToken(JsonToken.VALUE_TRUE)) {
            return true;
          }
          in.expect(JsonToken.VALUE_FALSE);
          return false;
        }

        @Override
        public void write(Boolean value, JsonOutput out) throws IOException {
          out.generator.writeBoolean(value);
        }
      };
  public static final Codec<Integer> INT =
      new Codec<>() {
        @Override
        public Integer read(JsonInput in) throws IOException {
          return (int) in.number(Integer.MIN_VALUE, Integer.MAX_VALUE);
        }

        @Override
        public void write(Integer value, JsonOutput out) throws IOException {
          out.generator.writeNumber(value);
        }
      };
  public static final Codec<Long> LONG =
      new Codec<>() {
        @Override
        public Long read(JsonInput in) throws IOException {
          return in.number(Long.MIN_VALUE, Long.MAX_VALUE);
        }

        @Override
        public void write(Long value, JsonOutput out) throws IOException {
          out.generator.writeNumber(value);
        }
      };
  public static final Codec<String> STRING = new Text<>(text -> text);
  public static final Codec<UUID> ID = new Text<>(UUID::fromString);
  public static final Codec<URI> URL = new Text<>(URI::create);
  public static final Codec<Instant> INSTANT = new Text<>(Instant::parse);
  public static final Codec<LocalDate> DATE = new Text<>(LocalDate::parse);

  private static final Map<Class<?>, Codec<?>> BY_TYPE =
      new ConcurrentHashMap<>(
          Map.of(
              Boolean.class,
              BOOLEAN,
              Integer.class,
              INT,
              Long.class,
              LONG,
              String.class,
              STRING,
              UUID.class,
              ID,
              URI.class,
              URL,
              Instant.class,
              INSTANT,
              LocalDate.class,
              DATE));

  private Codecs() {}

  public static <T> Codec<List<T>> listOf(Codec<T> item) {
    return new ArrayOf<>(item, ArrayList::new);
  }

  public static <T> Codec<Set<T>> setOf(Codec<T> item) {
    return new ArrayOf<>(item, LinkedHashSet::new);
  }

  public static <T> Codec<Map<String, T>> mapOf(Codec<T> value) {
    return new MapOf<>(value);
  }

  /** A generated codec calls this when its class is loaded. */
  public static <T> void register(Class<T> type, Codec<T> codec) {
    BY_TYPE.put(type, codec);
  }

  @SuppressWarnings("unchecked")
  public static <T> Codec<T> of(Class<T> type) {
    if (!BY_TYPE.containsKey(type)) {
      try {
        Class.forName(type.getName().replace('$', '_').concat("Json"), true, type.getClassLoader());
      } catch (ClassNotFoundException e) {
        throw new IllegalArgumentException(type.getName() + " needs @JsonRecord", e);
      }
    }
    return (Codec<T>) requireNonNull(BY_TYPE.get(type));
  }

  /** Writes a value by its class. A list, stream or map may hold values of any classes. */
  @SuppressWarnings("unchecked")
  public static void write(@Nullable Object value, JsonOutput out) throws IOException {
    if (value instanceof Record) {
      // Linking the switch below would take longer than a short command does.
      of((Class<Object>) value.getClass()).write(value, out);
      return;
    }
    switch (value) {
      case null -> out.generator.writeNull();
      case List<?> list -> writeAll(list.iterator(), out);
      case Stream<?> stream -> writeAll(stream.iterator(), out);
      case Map<?, ?> map -> {
        out.beginObject();
        for (Map.Entry<?, ?> entry : map.entrySet()) {
          out.generator.writeFieldName(String.valueOf(entry.getKey()));
          write(entry.getValue(), out);
        }
        out.endObject();
      }

      default -> of((Class<Object>) value.getClass()).write(value, out);
    }
  }

  private static void writeAll(Iterator<?> items, JsonOutput out) throws IOException {
    out.generator.writeStartArray();
    while (items.hasNext()) {
      write(items.next(), out);
    }
    out.generator.writeEndArray();
  }

  private record Text<T>(Function<String, T> parser) implements Codec<T> {
    @Override
    public T read(JsonInput in) throws IOException {
      return parser.apply(in.text());
    }

    @Override
    public void write(T value, JsonOutput out) throws IOException {
      out.text(value.toString());
    }
  }

  private record ArrayOf<T, C extends Collection<T>>(Codec<T> item, Supplier<C> empty)
      implements Codec<C> {
    @Override
    public C read(JsonInput in) throws IOException {
      in.expect(JsonToken.START_ARRAY);
      C items = empty.get();
      while (in.parser.nextToken() != JsonToken.END_ARRAY) {
        in.requireRoom(items.size());
        items.add(item.read(in));
      }
      return items;
    }

    @Override
    public void write(C items, JsonOutput out) throws IOException {
      out.array(item, items.iterator());
    }
  }

  private record MapOf<T>(Codec<T> value) implements Codec<Map<String, T>> {
    @Override
    public Map<String, T> read(JsonInput in) throws IOException {
      in.beginObject();
      Map<String, T> map = new LinkedHashMap<>();
      for (String key; (key = in.nextField()) != null; ) {
        in.requireRoom(map.size());
        map.put(key, value.read(in));
      }
      return map;
    }

    @Override
    public void write(Map<String, T> map, JsonOutput out) throws IOException {
      out.beginObject();
      for (Map.Entry<String, T> entry : map.entrySet()) {
        out.field(entry.getKey(), value, entry.getValue());
      }
      out.endObject();
    }
  }
}
