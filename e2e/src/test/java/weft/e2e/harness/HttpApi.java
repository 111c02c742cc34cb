package weft.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import weft.client.ApiRequest;
import weft.client.Endpoint;
import weft.client.Replicas;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.routes.Routes;

/** Calls URLs that a test spells itself, so that a change to a route's declaration shows. */
public record HttpApi(Endpoint endpoint) {
  private static final ObjectMapper TREES = new ObjectMapper();

  public HttpApi(String name, URI base, String token) {
    this(new Endpoint(name, base, token));
  }

  public HttpApi(String name, Replicas servers, String token) {
    this(new Endpoint(name, servers, token));
  }

  public static String encode(Object text) {
    return ApiRequest.encode(text);
  }

  HttpApi withTimeout(Duration limit) {
    return new HttpApi(endpoint.withTimeout(limit));
  }

  public HttpApi withHeaders(Supplier<Map<String, String>> more) {
    return new HttpApi(endpoint.withHeaders(more));
  }

  public HttpApi onBehalfOf(String caller) {
    return new HttpApi(endpoint.onBehalfOf(caller));
  }

  public <T> T get(String route, Class<T> reply) {
    return parse(text(ApiRequest.raw("GET", route)), reply);
  }

  public <T> List<T> list(String route, Class<T> item) {
    return get(route, JsonNode.class)
        .valueStream()
        .map(json -> parse(json.toString(), item))
        .toList();
  }

  public <T> T post(String route, Object body, Class<T> reply) {
    return parse(text(posting(route, body)), reply);
  }

  public void post(String route, Object body) {
    text(posting(route, body));
  }

  public <T> T trigger(String route, Class<T> reply) {
    return parse(text(ApiRequest.raw("POST", route)), reply);
  }

  void trigger(String route) {
    text(ApiRequest.raw("POST", route));
  }

  void delete(String route) {
    text(ApiRequest.raw("DELETE", route));
  }

  public <T> T upload(String route, byte[] bundle, Class<T> reply) {
    return parse(text(ApiRequest.raw("POST", route).body(Routes.TAR, Payload.of(bundle))), reply);
  }

  public InputStream open(String route) {
    return endpoint.open(ApiRequest.raw("GET", route)).stream();
  }

  InputStream open(String route, Object body) {
    return endpoint.open(posting(route, body)).stream();
  }

  private static ApiRequest posting(String route, Object body) {
    return ApiRequest.raw("POST", route)
        .body(Routes.JSON, Payload.of(Json.write(body).getBytes(UTF_8)));
  }

  private String text(ApiRequest call) {
    try (Payload reply = endpoint.open(call)) {
      return new String(reply.stream().readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw Problem.Kind.UNAVAILABLE.because("the reply broke off: " + e);
    }
  }

  public static <T> T parse(String json, Class<T> type) {
    try {
      return type == JsonNode.class ? type.cast(TREES.readTree(json)) : Json.parse(json, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
