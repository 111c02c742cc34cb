package weft.service.http;

import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.Priority;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.routes.Routes;

/**
 * Lets a route take or return a {@link Payload}, or a {@link Stream} that travels as a JSON array.
 */
final class StreamedBodies {
  @ServerResponseFilter
  void write(ContainerResponseContext reply, ResourceInfo route, RoutingContext context)
      throws IOException {
    if (reply.getEntity() instanceof Payload payload) {
      reply.setEntity(null);
      try (payload) {
        Streamed.reply(
            context,
            Declarations.of(route).getAnnotation(Produces.class).value()[0],
            payload::writeTo);
      }
    } else if (reply.getEntity() instanceof Stream<?> items) {
      reply.setEntity(null);
      try (items) {
        Streamed.reply(context, Routes.JSON, out -> Json.write(items, out));
      }
    }
  }

  /** The route reads it, after this has returned. */
  @Provider
  @Priority(1)
  public static final class PayloadReader implements MessageBodyReader<Payload> {
    @Override
    public boolean isReadable(
        Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
      return type == Payload.class;
    }

    @Override
    public Payload readFrom(
        Class<Payload> type,
        Type generic,
        Annotation[] annotations,
        MediaType media,
        MultivaluedMap<String, String> headers,
        InputStream body) {
      return Payload.of(body);
    }
  }

  /** Each item is parsed when the route comes to it. */
  @Provider
  @Priority(1)
  public static final class StreamReader implements MessageBodyReader<Stream<?>> {
    @Override
    public boolean isReadable(
        Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
      return type == Stream.class;
    }

    @Override
    public Stream<?> readFrom(
        Class<Stream<?>> type,
        Type generic,
        Annotation[] annotations,
        MediaType media,
        MultivaluedMap<String, String> headers,
        InputStream body) {
      return Json.streamRequest(
          body, (Class<?>) ((ParameterizedType) generic).getActualTypeArguments()[0]);
    }
  }
}
