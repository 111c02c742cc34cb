package weft.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.MediaType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Guard;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.Json;
import weft.service.http.JsonBody;
import weft.service.http.Parameters;
import weft.service.http.Spool;
import weft.service.http.Streamed;

/** What forwarded routes share. */
final class Forward {
  static final String PROJECT = "api/v1/projects/{project}";

  /** For requests whose work grows with the project. */
  static final Duration LONG = Duration.ofHours(6);

  static final String PAGED = "One page; read on until one is empty.";

  private Forward() {}

  /** Cuts a page from a list that is short enough for a service to answer whole. */
  static <T> List<T> page(
      Stream<T> all, Function<T, String> key, @Nullable String after, int limit) {
    return all.filter(item -> after == null || key.apply(item).compareTo(after) > 0)
        .sorted(Comparator.comparing(key))
        .limit(Parameters.pageSize(limit))
        .toList();
  }

  /** The request's own query, whose names and values its route has checked, for a fixed path. */
  static String route(String path, RoutingContext context) {
    return "/api/v1/"
        + path
        + context.queryParams().entries().stream()
            .map(
                parameter ->
                    HttpApi.encode(parameter.getKey()) + "=" + HttpApi.encode(parameter.getValue()))
            .reduce((a, b) -> a + "&" + b)
            .map(query -> "?" + query)
            .orElse("");
  }

  static String route(ProjectName project, String path, RoutingContext context) {
    return route("projects/" + project + path, context);
  }

  static HttpApi asCaller(HttpApi service, RoutingContext context) {
    return service.onBehalfOf(Guard.caller(context).name()).withTimeout(LONG);
  }

  static HttpRequest.BodyPublisher upload(InputStream body) {
    return HttpRequest.BodyPublishers.ofInputStream(() -> body);
  }

  /** Of no stated length, so that a busy service's refusal goes to the client at once. */
  static HttpRequest.BodyPublisher upload(byte[] body) {
    return HttpRequest.BodyPublishers.fromPublisher(HttpRequest.BodyPublishers.ofByteArray(body));
  }

  /**
   * Passes a service's answer on unparsed. It is taken at once, so that the service is not kept
   * waiting by a slow client.
   */
  static void get(HttpApi service, String route, RoutingContext context) throws IOException {
    KeepAlive.reply(context, () -> spooled(asCaller(service, context).open(route)));
  }

  /** The same with a JSON body, which the service checks. */
  static void post(HttpApi service, String route, InputStream body, RoutingContext context)
      throws IOException {
    KeepAlive.reply(context, () -> spooled(send(service, route, body, context)));
  }

  static HttpResponse<InputStream> send(
      HttpApi service, String route, InputStream body, RoutingContext context) throws IOException {
    HttpApi api = asCaller(service, context);
    try (JsonBody json = new JsonBody(body)) {
      return api.send(
          api.request(route)
              .header("Content-Type", MediaType.APPLICATION_JSON)
              .POST(upload(json.bytes())));
    }
  }

  static KeepAlive.Answer sendBundle(
      HttpApi service, String route, HttpRequest.BodyPublisher bundle, RoutingContext context)
      throws IOException {
    HttpApi api = asCaller(service, context);
    return spooled(
        api.send(api.request(route).header("Content-Type", BundleWriter.MEDIA_TYPE).POST(bundle)));
  }

  static KeepAlive.Answer json(Object value) {
    return new KeepAlive.Answer(
        MediaType.APPLICATION_JSON, new ByteArrayInputStream(Json.write(value).getBytes(UTF_8)));
  }

  /** For an answer that can be as large as a project, and so goes at the client's pace. */
  static KeepAlive.Answer streamed(HttpResponse<InputStream> reply) {
    return new KeepAlive.Answer(
        reply.headers().firstValue("Content-Type").orElse(MediaType.APPLICATION_OCTET_STREAM),
        reply.body());
  }

  private static KeepAlive.Answer spooled(HttpResponse<InputStream> reply) throws IOException {
    return new KeepAlive.Answer(streamed(reply).mediaType(), Spool.of(reply).read());
  }

  /** Its digest is a header, so nothing can be sent ahead of it. */
  static void file(HttpApi service, String route, RoutingContext context) throws IOException {
    HttpResponse<InputStream> reply = asCaller(service, context).open(route);
    try (InputStream body = reply.body()) {
      reply
          .headers()
          .firstValue(HttpApi.SHA256_HEADER)
          .ifPresent(digest -> context.response().putHeader(HttpApi.SHA256_HEADER, digest));
      Streamed.reply(context, MediaType.APPLICATION_OCTET_STREAM, body::transferTo);
    }
  }
}
