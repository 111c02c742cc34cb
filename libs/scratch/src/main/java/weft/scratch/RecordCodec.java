package weft.scratch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A value as bytes, which only this process reads again. */
record RecordCodec<V>(Class<V> type, Form form) {
  private static final ClassValue<Form> FORMS =
      new ClassValue<>() {
        @Override
        protected Form computeValue(Class<?> type) {
          return formOf(type);
        }
      };

  /** How values of one type are written and read. */
  record Form(BiConsumer<Object, Output> writer, Function<ByteBuffer, Object> reader) {
    void write(@Nullable Object value, Output out) {
      out.number(value == null ? 0 : 1);
      if (value != null) {
        writer.accept(value, out);
      }
    }

    @Nullable Object read(ByteBuffer in) {
      return number(in) == 0 ? null : reader.apply(in);
    }
  }

  /** A buffer that grows. */
  static final class Output {
    private byte[] bytes = new byte[256];
    private int size;

    /** Seven bits at a time, so that small numbers are short. */
    void number(long value) {
      reserve(10);
      long rest = value;
      for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
        bytes[size++] = (byte) (rest | 0x80);
      }
      bytes[size++] = (byte) rest;
    }

    void text(String value) {
      byte[] encoded = value.getBytes(UTF_8);
      number(encoded.length);
      reserve(encoded.length);
      System.arraycopy(encoded, 0, bytes, size, encoded.length);
      size += encoded.length;
    }

    private void reserve(int more) {
      if (size + more > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * (size + more));
      }
    }
  }

  static <V> RecordCodec<V> of(Class<V> type) {
    return new RecordCodec<>(type, FORMS.get(type));
  }

  byte[] encode(V value) {
    Output out = new Output();
    form.write(value, out);
    return Arrays.copyOf(out.bytes, out.size);
  }

  V decode(byte[] bytes) {
    return type.cast(requireNonNull(form.read(ByteBuffer.wrap(bytes))));
  }

  private static Form formOf(Class<?> type) {
    if (type == String.class) {
      return new Form((value, out) -> out.text((String) value), RecordCodec::text);
    } else if (type == long.class || type == Long.class) {
      return new Form((value, out) -> out.number((Long) value), RecordCodec::number);
    } else if (type == int.class || type == Integer.class) {
      return new Form((value, out) -> out.number((Integer) value), in -> (int) number(in));
    } else if (type == boolean.class || type == Boolean.class) {
      return new Form((value, out) -> out.number((Boolean) value ? 1 : 0), in -> number(in) == 1);
    } else if (type == Instant.class) {
      return new Form(
          (value, out) -> {
            Instant time = (Instant) value;
            out.number(time.getEpochSecond());
            out.number(time.getNano());
          },
          in -> Instant.ofEpochSecond(number(in), number(in)));
    } else if (type.isEnum()) {
      List<Object> constants = List.of((Object[]) type.getEnumConstants());
      return new Form(
          (value, out) -> out.number(constants.indexOf(value)),
          in -> constants.get((int) number(in)));
    } else if (type.isRecord()) {
      return formOfRecord(type);
    }
    throw new IllegalArgumentException("scratch space cannot hold a " + type.getName());
  }

  private static Form formOfField(RecordComponent field) {
    if (!field.getGenericType().getTypeName().equals("java.util.List<java.lang.String>")) {
      return FORMS.get(field.getType());
    }
    return new Form(
        (value, out) -> {
          List<?> texts = (List<?>) value;
          out.number(texts.size());
          texts.forEach(text -> out.text((String) text));
        },
        in -> Stream.generate(() -> text(in)).limit(number(in)).toList());
  }

  private static Form formOfRecord(Class<?> type) {
    RecordComponent[] fields = type.getRecordComponents();
    Class<?>[] types = Stream.of(fields).map(RecordComponent::getType).toArray(Class<?>[]::new);
    Method[] getters = Stream.of(fields).map(RecordComponent::getAccessor).toArray(Method[]::new);
    Form[] forms = Stream.of(fields).map(RecordCodec::formOfField).toArray(Form[]::new);
    Constructor<?> constructor = reflectively(() -> type.getDeclaredConstructor(types));
    constructor.setAccessible(true);
    Method.setAccessible(getters, true);
    return new Form(
        (value, out) ->
            reflectively(
                () -> {
                  for (int i = 0; i < forms.length; i++) {
                    forms[i].write(getters[i].invoke(value), out);
                  }
                  return value;
                }),
        in -> {
          @Nullable Object[] values = new Object[forms.length];
          for (int i = 0; i < forms.length; i++) {
            values[i] = forms[i].read(in);
          }
          return reflectively(() -> constructor.newInstance(values));
        });
  }

  private interface Reflection<T> {
    T run() throws ReflectiveOperationException;
  }

  private static <T> T reflectively(Reflection<T> call) {
    try {
      return call.run();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static long number(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  private static String text(ByteBuffer in) {
    byte[] encoded = new byte[(int) number(in)];
    in.get(encoded);
    return new String(encoded, UTF_8);
  }
}
