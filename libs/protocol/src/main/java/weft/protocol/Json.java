package weft.protocol;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.model.InvalidValueException;

/**
 * The JSON form of the records, by the codecs that {@link JsonRecord} has the build write. A field
 * is required unless it is a boolean, {@link Nullable} or {@link EmptyIfAbsent}. Streams are left
 * open.
 */
public final class Json {
  // A writer that fails must not end its document, which would then pass for a whole one.
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .build();

  private Json() {}

  public static String write(Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator generator = FACTORY.createGenerator(text)) {
      Codecs.write(value, new JsonOutput(generator));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  public static void write(Object value, OutputStream out) throws IOException {
    try (JsonGenerator generator = FACTORY.createGenerator(out)) {
      Codecs.write(value, new JsonOutput(generator));
    }
  }

  public static <T> byte[] bytes(Codec<T> codec, T value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator generator = FACTORY.createGenerator(bytes)) {
      codec.write(value, new JsonOutput(generator));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Writes an array one item at a time. */
  public static <T> void writeEach(Codec<T> codec, Iterator<T> items, OutputStream out)
      throws IOException {
    try (JsonGenerator generator = FACTORY.createGenerator(out)) {
      new JsonOutput(generator).array(codec, items);
    }
  }

  /** Reads a reply, an event or a file. Fields from a later release are passed over. */
  public static <T> T read(InputStream in, Class<T> type) throws IOException {
    return read(in, Codecs.of(type));
  }

  public static <T> T read(InputStream in, Codec<T> codec) throws IOException {
    try (JsonParser parser = FACTORY.createParser(in)) {
      return new JsonInput(parser, false).whole(codec);
    }
  }

  public static <T> List<T> readList(InputStream in, Class<T> type) throws IOException {
    return read(in, Codecs.listOf(Codecs.of(type)));
  }

  /** Reads what {@link #write} gave, as from a database. */
  public static <T> T parse(String json, Class<T> type) {
    try (JsonParser parser = FACTORY.createParser(json)) {
      return new JsonInput(parser, false).whole(Codecs.of(type));
    } catch (IOException e) {
      throw new UncheckedIOException("a stored " + type.getSimpleName() + " is malformed", e);
    }
  }

  /** Reads an array one item at a time. */
  public static <T> Iterator<T> readEach(InputStream in, Class<T> type) {
    return stream(in, Codecs.of(type), UncheckedIOException::new).iterator();
  }

  /** The same. Closing the result closes {@code in}. */
  public static <T> Stream<T> stream(
      InputStream in, Codec<T> codec, Function<IOException, RuntimeException> failure) {
    return items(in, codec, false, failure)
        .onClose(
            () -> {
              try {
                in.close();
              } catch (IOException e) {
                throw failure.apply(e);
              }
            });
  }

  /** Reads a request. An unknown field is refused by name, since ignoring it would mislead. */
  public static <T> T readRequest(InputStream in, Class<T> type) throws IOException {
    try (JsonParser parser = Requests.FACTORY.createParser(in)) {
      return new JsonInput(parser, true).whole(Codecs.of(type));
    } catch (JsonProcessingException | MalformedJsonException | java.io.CharConversionException e) {
      throw refusal(e);
    }
  }

  /** The same for an array of any length, one item at a time. */
  public static <T> Stream<T> streamRequest(InputStream in, Class<T> type) {
    return items(in, Codecs.of(type), true, Json::refusal);
  }

  public static ProblemException tooLarge() {
    return Problem.Kind.TOO_LARGE.because(
        "the JSON body is too deep, or over " + (Limits.JSON_BYTES >> 20) + " MiB",
        "send it in parts");
  }

  private static <T> Stream<T> items(
      InputStream in,
      Codec<T> codec,
      boolean request,
      Function<IOException, RuntimeException> failure) {
    JsonInput input;
    try {
      input = new JsonInput((request ? Requests.STREAMS : FACTORY).createParser(in), request);
    } catch (IOException e) {
      throw failure.apply(e);
    }
    return Stream.generate(
            () -> {
              try {
                return Optional.ofNullable(input.nextItem(codec));
              } catch (IOException e) {
                throw failure.apply(e);
              }
            })
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow);
  }

  private static ProblemException refusal(IOException failure) {
    if (failure.getCause() instanceof ProblemException problem) {
      return problem;
    }
    if (failure.getCause() instanceof InvalidValueException invalid) {
      return ProblemException.of(invalid);
    }
    if (failure instanceof StreamConstraintsException) {
      return tooLarge();
    }
    String fault =
        switch (failure) {
          case MalformedJsonException e -> e.fault();
          case JsonProcessingException e ->
              "is not one well-formed object" + placeOf(e.getLocation());
          default -> "cannot be read: " + IoErrors.describe(failure);
        };
    return Problem.Kind.INVALID.because("the JSON body " + fault, "see /q/openapi");
  }

  private static String placeOf(@Nullable JsonLocation location) {
    return location == null
        ? ""
        : ", at line " + location.getLineNr() + ", column " + location.getColumnNr();
  }

  /** Apart, so that clients do not pay for it at start-up. */
  private static final class Requests {
    static final JsonFactory FACTORY =
        Json.FACTORY
            .rebuild()
            .streamReadConstraints(
                StreamReadConstraints.builder().maxDocumentLength(Limits.JSON_BYTES).build())
            .build();
    static final JsonFactory STREAMS =
        Json.FACTORY
            .rebuild()
            .streamReadConstraints(
                StreamReadConstraints.builder().maxStringLength(JsonInput.ITEM_BYTES).build())
            .build();
  }
}
