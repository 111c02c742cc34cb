package weft.gateway.api;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.PoolOptions;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import org.eclipse.microprofile.config.Config;
import weft.protocol.Headers;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.routes.Routes;
import weft.service.http.ServiceGuard;

/**
 * Passes agents' requests on to an archive-service on this machine, so that the embedded stack
 * needs one port. It adds no credential: archive-service checks each agent's own.
 */
@Singleton
final class AgentRelay {
  private static final int MOST_CONNECTIONS = 64;
  private static final List<String> REQUEST_HEADERS =
      List.of("Authorization", Headers.USER, "Content-Type", "Content-Length");
  private static final List<String> REPLY_HEADERS =
      List.of("Content-Type", "Content-Length", "Retry-After", Headers.SHA256);

  private final Config config;

  AgentRelay(Config config) {
    this.config = config;
  }

  void install(@Observes Filters filters, Vertx vertx) {
    if (config.getOptionalValue("weft.relay-agents", Boolean.class).orElse(false)) {
      URI service = config.getValue("weft.archive-service.url", URI.class);
      HttpClient client =
          vertx.createHttpClient(
              new HttpClientOptions()
                  .setDefaultHost(service.getHost())
                  .setDefaultPort(service.getPort()),
              new PoolOptions()
                  .setHttp1MaxSize(MOST_CONNECTIONS)
                  .setMaxWaitQueueSize(MOST_CONNECTIONS));
      filters.register(
          context -> {
            String path = context.normalizedPath();
            if (path.startsWith("/" + Routes.AGENT + "/")
                && path.equals(context.request().path())) {
              relay(context, client);
            } else {
              context.next();
            }
          },
          ServiceGuard.PRIORITY + 1);
    }
  }

  private static void relay(RoutingContext context, HttpClient client) {
    HttpServerRequest request = context.request().pause();
    HttpServerResponse response = context.response();
    client
        .request(request.method(), request.uri())
        .compose(
            onward -> {
              copy(REQUEST_HEADERS, request.headers(), onward.headers());
              onward.setChunked(
                  request.getHeader("Content-Length") == null
                      && request.method().equals(HttpMethod.POST));
              context.addEndHandler(
                  end -> {
                    if (end.failed()) {
                      onward.reset();
                    }
                  });
              // A body that breaks off must not arrive as a whole one.
              request.pipe().endOnFailure(false).to(onward).onFailure(_ -> onward.reset());
              return onward
                  .response()
                  .compose(
                      reply -> {
                        copy(
                            REPLY_HEADERS,
                            reply.headers(),
                            response.setStatusCode(reply.statusCode()).headers());
                        response.setChunked(
                            reply.getHeader("Content-Length") == null && reply.statusCode() != 204);
                        // A refusal can come before the body has ended, and nobody may keep a
                        // connection so.
                        return reply
                            .pipe()
                            .endOnFailure(false)
                            .to(response)
                            .onSuccess(
                                _ -> {
                                  if (!request.isEnded()) {
                                    onward.reset();
                                  }
                                });
                      });
            })
        .onFailure(
            _ -> {
              if (response.headWritten()) {
                request.connection().close();
              } else {
                REPLY_HEADERS.forEach(response.headers()::remove);
                ServiceGuard.refuse(
                    context,
                    Problem.Kind.UNAVAILABLE
                        .because("archive-service did not answer", ServerReason.UNREACHABLE)
                        .problem());
              }
            });
  }

  private static void copy(List<String> names, MultiMap from, MultiMap to) {
    names.stream().filter(from::contains).forEach(name -> to.set(name, from.get(name)));
  }
}
