package weft.protocol;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** What a {@link Codec} writes to. */
public final class JsonOutput {
  final JsonGenerator generator;

  public JsonOutput(JsonGenerator generator) {
    this.generator = generator;
  }

  public void text(String value) throws IOException {
    generator.writeString(value);
  }

  public void beginObject() throws IOException {
    generator.writeStartObject();
  }

  public <T> void field(String name, Codec<T> codec, @Nullable T value) throws IOException {
    generator.writeFieldName(name);
    if (value == null) {
      generator.writeNull();
    } else {
      codec.write(value, this);
    }
  }

  public void endObject() throws IOException {
    generator.writeEndObject();
  }

  public <T> void array(Codec<T> codec, Iterator<? extends T> items) throws IOException {
    generator.writeStartArray();
    while (items.hasNext()) {
      codec.write(items.next(), this);
    }
    generator.writeEndArray();
  }
}
