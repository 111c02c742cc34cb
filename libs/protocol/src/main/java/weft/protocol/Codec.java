package weft.protocol;

import java.io.IOException;

/** Reads and writes the JSON of one type. */
public interface Codec<T> {
  /** Starts at the value's first token, and ends at its last. */
  T read(JsonInput in) throws IOException;

  void write(T value, JsonOutput out) throws IOException;
}
