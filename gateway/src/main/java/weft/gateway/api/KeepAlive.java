package weft.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import weft.protocol.HttpApi;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.service.http.ProblemReplies;
import weft.service.http.Streamed;

/**
 * Sends a newline now and then while a long call has no answer yet, since proxies cut a silent one
 * after a minute. See {@link HttpApi#KEEP_ALIVE_HEADER}.
 */
final class KeepAlive {
  private static final Duration PERIOD =
      ConfigProvider.getConfig()
          .getOptionalValue("weft.keep-alive", Duration.class)
          .orElse(Duration.ofSeconds(25));

  private final RoutingContext context;
  private final long timer;
  private boolean begun;
  private boolean stopped;

  private KeepAlive(RoutingContext context) {
    this.context = context;
    timer = context.vertx().setPeriodic(PERIOD.toMillis(), _ -> tick());
  }

  /** An answer that is ready to be sent. */
  record Answer(String mediaType, InputStream body) {}

  /** The work before the answer. Null stands for no content. */
  interface Call {
    @Nullable Answer run() throws IOException;
  }

  static void reply(RoutingContext context, Call call) throws IOException {
    KeepAlive alive = new KeepAlive(context);
    Answer answer;
    try {
      answer = call.run();
    } catch (IOException | RuntimeException e) {
      if (!alive.stop()) {
        throw e;
      }
      Streamed.reply(
          context,
          Problem.MEDIA_TYPE,
          out -> out.write(("!" + Json.write(ProblemReplies.problemOf(e))).getBytes(UTF_8)));
      return;
    }
    boolean late = alive.stop();
    if (late || answer != null) {
      try (InputStream body = answer == null ? InputStream.nullInputStream() : answer.body) {
        Streamed.reply(
            context,
            answer == null ? "" : answer.mediaType,
            out -> {
              if (late) {
                out.write('+');
              }
              body.transferTo(out);
            });
      }
    }
  }

  /** While an upload is still coming, the connection is not silent. */
  private synchronized void tick() {
    HttpServerRequest request = context.request();
    boolean hasBody =
        request.getHeader("Transfer-Encoding") != null
            || !requireNonNullElse(request.getHeader("Content-Length"), "0").equals("0");
    if (!stopped
        && request.getHeader(HttpApi.KEEP_ALIVE_HEADER) != null
        && (!hasBody || request.isEnded())
        && !context.response().closed()) {
      if (!begun) {
        context.response().setChunked(true).putHeader(HttpApi.KEEP_ALIVE_HEADER, "true");
        begun = true;
      }
      var _ = context.response().write("\n");
    }
  }

  /** Returns whether the reply has begun. */
  private synchronized boolean stop() {
    stopped = true;
    context.vertx().cancelTimer(timer);
    return begun;
  }
}
