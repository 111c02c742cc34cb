package weft.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URLEncoder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Codec;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.Problem;

/** One request, apart from the server that it goes to. Generated code builds it from a route. */
public final class ApiRequest {
  private static final String JSON = "application/json";

  final String method;
  String mediaType = JSON;
  @Nullable Payload body;
  private final StringBuilder target = new StringBuilder();
  private char separator = '?';
  private @Nullable ProjectName project;

  ApiRequest(String method) {
    this.method = method;
    body = method.equals("POST") ? Payload.of(new byte[0]) : null;
  }

  /** For tests, which spell the documented URLs themselves. */
  public static ApiRequest raw(String method, String target) {
    return new ApiRequest(method).path(target);
  }

  /** Makes text safe as one path segment or query value. */
  public static String encode(Object text) {
    return URLEncoder.encode(text.toString(), UTF_8).replace("+", "%20");
  }

  ApiRequest path(String literal) {
    target.append(literal);
    return this;
  }

  ApiRequest segment(ProjectName name) {
    project = name;
    return path(name.value());
  }

  ApiRequest segment(Object value) {
    String text = encode(value);
    if (text.isEmpty() || text.equals(".") || text.equals("..")) {
      // It would address another route.
      throw Problem.Kind.INVALID.because("'" + text + "' is not a name");
    }
    return path(text);
  }

  /** A null value is left out. */
  ApiRequest query(String name, @Nullable Object value) {
    if (value != null) {
      target.append(separator).append(name).append('=').append(encode(value));
      separator = '&';
    }
    return this;
  }

  public ApiRequest body(String type, Payload payload) {
    mediaType = type;
    body = payload;
    return this;
  }

  <T> ApiRequest json(Codec<T> codec, T value) {
    return body(JSON, Payload.of(Json.bytes(codec, value)));
  }

  <T> ApiRequest jsonStream(Codec<T> codec, Stream<T> items) {
    return body(JSON, Payload.writtenBy(out -> Json.writeEach(codec, items.iterator(), out)));
  }

  /** The path and the query. */
  public String target() {
    return target.toString();
  }

  /** For a route whose path names one. */
  public ProjectName project() {
    return requireNonNull(project);
  }

  boolean isRepeatable() {
    return body == null || body.length().isPresent();
  }

  public String method() {
    return method;
  }
}
