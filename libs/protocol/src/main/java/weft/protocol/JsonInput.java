package weft.protocol;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What a {@link Codec} reads from. */
public final class JsonInput {
  /** No item of a streamed request comes near this. */
  static final int ITEM_BYTES = 1 << 20;

  final JsonParser parser;
  private final boolean request;
  private long itemEnd = Long.MAX_VALUE;

  /** A request is held to the limits, and may have no unknown field. */
  public JsonInput(JsonParser parser, boolean request) {
    this.parser = parser;
    this.request = request;
  }

  /** Reads a document that is one value. */
  public <T> T whole(Codec<T> codec) throws IOException {
    parser.nextToken();
    T value = checked(codec);
    requireEnd();
    return value;
  }

  /** Reads the next item of a document that is one array. Null follows the last. */
  public <T> @Nullable T nextItem(Codec<T> codec) throws IOException {
    if (parser.getParsingContext().inRoot()) {
      parser.nextToken();
      expect(JsonToken.START_ARRAY);
    }
    if (parser.nextToken() == JsonToken.END_ARRAY) {
      requireEnd();
      return null;
    }
    if (request) {
      itemEnd = parser.currentLocation().getByteOffset() + ITEM_BYTES;
    }
    return checked(codec);
  }

  public void beginObject() throws IOException {
    expect(JsonToken.START_OBJECT);
  }

  /** Moves to the next field's value, and returns its name. Null follows the last. */
  public @Nullable String nextField() throws IOException {
    String name = parser.nextFieldName();
    if (name != null) {
      parser.nextToken();
    }
    return name;
  }

  /** A later release may add fields to a reply. To pass over one in a request would mislead. */
  public void unknownField() throws IOException {
    if (request) {
      throw new MalformedJsonException("has the unknown field '" + place() + "'", null);
    }
    parser.skipChildren();
  }

  public <T> @Nullable T nullable(Codec<T> codec) throws IOException {
    return parser.hasToken(JsonToken.VALUE_NULL) ? null : codec.read(this);
  }

  /** For a field of the object that has just ended. */
  public <T> T required(String name, @Nullable T value) throws IOException {
    if (value == null) {
      String object = place();
      throw new MalformedJsonException(
          "lacks the field '" + (object.isEmpty() ? name : object + "." + name) + "'", null);
    }
    return value;
  }

  public String text() throws IOException {
    expect(JsonToken.VALUE_STRING);
    return parser.getText();
  }

  public <E extends Enum<E>> E constant(E[] all) throws IOException {
    String name = text();
    for (E constant : all) {
      if (constant.name().equals(name)) {
        return constant;
      }
    }
    throw badValue(null);
  }

  long number(long least, long most) throws IOException {
    expect(JsonToken.VALUE_NUMBER_INT);
    if (parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
        || parser.getLongValue() < least
        || parser.getLongValue() > most) {
      throw badValue(null);
    }
    return parser.getLongValue();
  }

  void expect(JsonToken token) throws IOException {
    if (!parser.hasToken(token)) {
      throw badValue(null);
    }
  }

  /** Within the limit of bytes, a list of short items could still fill the heap. */
  void requireRoom(int items) {
    if (request && items >= Limits.FILES_PER_REQUEST) {
      throw Texts.tooManyFiles();
    }
    if (itemEnd != Long.MAX_VALUE && parser.currentLocation().getByteOffset() > itemEnd) {
      throw Problem.Kind.TOO_LARGE.because("an item of the JSON body is over 1 MiB");
    }
  }

  /** Records and parsers of text refuse a value with an unchecked exception. */
  private <T> T checked(Codec<T> codec) throws IOException {
    try {
      return codec.read(this);
    } catch (RuntimeException e) {
      throw badValue(e);
    }
  }

  private void requireEnd() throws IOException {
    if (parser.nextToken() != null) {
      throw new MalformedJsonException("goes on after its end", null);
    }
  }

  private MalformedJsonException badValue(@Nullable Throwable cause) {
    String place = place();
    return new MalformedJsonException(
        place.isEmpty() ? "is not one well-formed object" : "has a bad value at '" + place + "'",
        cause);
  }

  /** As in {@code files.0.path}. */
  private String place() {
    return parser
        .getParsingContext()
        .pathAsPointer()
        .toString()
        .replaceFirst("^/", "")
        .replace('/', '.');
  }
}
