package weft.protocol;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.AnnotationIntrospector;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.NopAnnotationIntrospector;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.model.InvalidValueException;

/**
 * The JSON form of the records. A field is required unless it is a boolean, {@link Nullable} or has
 * a default.
 */
public final class Json {
  private static final ObjectMapper MAPPER = newMapper();

  private Json() {}

  public static ObjectMapper newMapper() {
    ObjectMapper mapper =
        new ObjectMapper()
            .registerModule(new JavaTimeModule())
            .registerModule(new ValueModule())
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    return mapper.setAnnotationIntrospector(
        AnnotationIntrospector.pair(
            new RequiredFields(), mapper.getDeserializationConfig().getAnnotationIntrospector()));
  }

  public static String write(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("not a JSON value: " + value.getClass(), e);
    }
  }

  static byte[] bytes(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("not a JSON value: " + value.getClass(), e);
    }
  }

  /** Leaves the stream open. */
  public static void write(Object value, OutputStream out) throws IOException {
    MAPPER.writer().without(JsonGenerator.Feature.AUTO_CLOSE_TARGET).writeValue(out, value);
  }

  /** Reads an array one item at a time. */
  public static <T> Iterator<T> readEach(InputStream in, Class<T> type) throws IOException {
    return MAPPER
        .readerFor(type)
        .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
        .readValues(in);
  }

  /** Reads a reply, an event or a file. Fields from a later release are passed over. */
  public static <T> T read(InputStream in, Class<T> type) throws IOException {
    return present(MAPPER.readValue(in, type));
  }

  /** Reads what {@link #write} gave, as from a database. */
  public static <T> T parse(String json, Class<T> type) {
    try {
      return present(MAPPER.readValue(json, type));
    } catch (IOException e) {
      throw new UncheckedIOException("a stored " + type.getSimpleName() + " is malformed", e);
    }
  }

  public static <T> List<T> readList(InputStream in, Class<T> type) throws IOException {
    JavaType list = MAPPER.getTypeFactory().constructCollectionType(List.class, type);
    return present(MAPPER.readValue(in, list));
  }

  /** Reads a request. An unknown field is refused by name, since ignoring it would mislead. */
  public static <T> T readRequest(InputStream in, Class<T> type) throws IOException {
    try (JsonParser parser = new ShortLists(Requests.MAPPER.createParser(in))) {
      T request = Requests.MAPPER.readValue(parser, type);
      if (request == null) {
        throw Problem.Kind.INVALID.because("the JSON body is null");
      }
      return request;
    } catch (JsonProcessingException e) {
      throw refusal(e);
    }
  }

  public static ProblemException tooLarge() {
    return Problem.Kind.TOO_LARGE.because(
        "the JSON body is too deep, or over " + (Limits.JSON_BYTES >> 20) + " MiB",
        "send it in parts");
  }

  private static ProblemException refusal(JsonProcessingException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof ProblemException problem) {
        return problem;
      }
      if (cause instanceof InvalidValueException invalid) {
        return ProblemException.of(invalid);
      }
      if (cause instanceof StreamConstraintsException) {
        return tooLarge();
      }
    }
    String cause =
        switch (failure) {
          case UnrecognizedPropertyException e -> "has the unknown field '" + field(e) + "'";
          case InvalidNullException e -> "lacks the field '" + field(e) + "'";
          case JsonMappingException e when !e.getPath().isEmpty() ->
              "has a bad value at '" + field(e) + "'";
          default -> "is not one well-formed object" + placeOf(failure.getLocation());
        };
    return Problem.Kind.INVALID.because("the JSON body " + cause, "see /q/openapi");
  }

  private static String placeOf(@Nullable JsonLocation location) {
    return location == null
        ? ""
        : ", at line " + location.getLineNr() + ", column " + location.getColumnNr();
  }

  private static String field(JsonMappingException failure) {
    return failure.getPath().stream()
        .map(
            step ->
                Objects.requireNonNullElse(step.getFieldName(), String.valueOf(step.getIndex())))
        .collect(Collectors.joining("."));
  }

  private static <T> T present(@Nullable T value) throws IOException {
    if (value == null) {
      throw new IOException("the JSON value is null");
    }
    return value;
  }

  /** Apart, so that clients do not pay for it at start-up. */
  private static final class Requests {
    static final ObjectMapper MAPPER =
        newMapper().enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    static {
      // Closing a request's body reads the rest of it, which may never end.
      MAPPER.disable(JsonParser.Feature.AUTO_CLOSE_SOURCE);
      MAPPER
          .getFactory()
          .setStreamReadConstraints(
              StreamReadConstraints.builder().maxDocumentLength(Limits.JSON_BYTES).build());
    }
  }

  /** Within the limit of bytes, a list of short items could still fill the heap. */
  private static final class ShortLists extends JsonParserDelegate {
    ShortLists(JsonParser parser) {
      super(parser);
    }

    @Override
    public @Nullable JsonToken nextToken() throws IOException {
      JsonToken token = super.nextToken();
      if (getParsingContext().getCurrentIndex() >= Limits.FILES_PER_REQUEST) {
        throw Texts.tooManyFiles();
      }
      return token;
    }
  }

  private static final class RequiredFields extends NopAnnotationIntrospector {
    private static final long serialVersionUID = 1;

    @Override
    public JsonSetter.Value findSetterInfo(Annotated annotated) {
      if (annotated instanceof AnnotatedParameter parameter
          && parameter.getDeclaringClass().isRecord()) {
        RecordComponent field =
            parameter.getDeclaringClass().getRecordComponents()[parameter.getIndex()];
        if (field.getType() != boolean.class
            && !annotated.hasAnnotation(JsonSetter.class)
            && !field.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
          return JsonSetter.Value.forValueNulls(Nulls.FAIL, Nulls.FAIL);
        }
      }
      return JsonSetter.Value.empty();
    }
  }
}
