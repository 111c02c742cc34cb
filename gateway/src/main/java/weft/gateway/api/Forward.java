package weft.gateway.api;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.MediaType;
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
import weft.protocol.HttpApi;
import weft.protocol.ProjectName;
import weft.service.http.Parameters;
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

  static void stream(HttpResponse<InputStream> reply, RoutingContext context) throws IOException {
    try (InputStream body = reply.body()) {
      reply
          .headers()
          .firstValue(HttpApi.SHA256_HEADER)
          .ifPresent(digest -> context.response().putHeader(HttpApi.SHA256_HEADER, digest));
      Streamed.reply(
          context,
          reply.headers().firstValue("Content-Type").orElse(MediaType.APPLICATION_OCTET_STREAM),
          body::transferTo);
    }
  }
}
