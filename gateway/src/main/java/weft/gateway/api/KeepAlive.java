package weft.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import weft.chunks.Compression;
import weft.protocol.Headers;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.routes.Routes;
import weft.service.http.ProblemReplies;
import weft.service.http.Spool;
import weft.service.http.Streamed;

/**
 * Sends a newline now and then while a long call has no answer yet, since proxies cut a silent one
 * after a minute. See {@link Headers#KEEP_ALIVE}.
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

  /** The work before the answer, which is a {@link Payload}, a value for JSON, or null for none. */
  interface Work {
    @Nullable Object run() throws IOException;
  }

  static void reply(RoutingContext context, String mediaType, Work work) throws IOException {
    KeepAlive alive = new KeepAlive(context);
    if (mediaType.equals(Routes.BYTES)) {
      // A file's digest is a header, so nothing can be sent ahead of it.
      alive.stop();
    }
    Payload answer;
    try {
      answer = ready(work.run(), mediaType);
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
      try (Payload body = answer == null ? Payload.of(new byte[0]) : answer) {
        body.sha256().ifPresent(digest -> context.response().putHeader(Headers.SHA256, digest));
        if (!late && mediaType.equals(Routes.TAR) && acceptsCompression(context)) {
          replyCompressed(context, body);
          return;
        }
        Streamed.reply(
            context,
            mediaType,
            out -> {
              if (late) {
                out.write('+');
              }
              body.writeTo(out);
            });
      }
    }
  }

  private static boolean acceptsCompression(RoutingContext context) {
    return context.request().headers().getAll("Accept-Encoding").stream()
        .flatMap(header -> Stream.of(header.split(",", -1)))
        .anyMatch(coding -> coding.strip().matches("(?i)zstd(\\s*;\\s*q=(1|0\\.0*[1-9]).*)?"));
  }

  private static void replyCompressed(RoutingContext context, Payload files) throws IOException {
    context.response().putHeader("Content-Encoding", Compression.ENCODING);
    try {
      Streamed.reply(
          context,
          Routes.TAR,
          out -> {
            try (OutputStream packed = Compression.compressing(out)) {
              files.writeTo(packed);
            }
          });
    } catch (IOException | RuntimeException e) {
      // The problem that is sent in its place is plain.
      context.response().headers().remove("Content-Encoding");
      if (e instanceof IOException) {
        throw Problem.Kind.UNAVAILABLE.because(
            "a service's reply broke off",
            "try again; if it happens again, the services' logs name the cause");
      }
      throw e;
    }
  }

  /**
   * A service's answer is taken at once, so that a slow client does not keep the service waiting.
   * Files can be as large as a project, and go at the client's pace.
   */
  private static @Nullable Payload ready(@Nullable Object answer, String mediaType)
      throws IOException {
    return switch (answer) {
      case null -> null;
      case Payload files when mediaType.equals(Routes.TAR) || mediaType.equals(Routes.BYTES) ->
          files;
      case Payload text -> Payload.of(Spool.of(text).read());
      default -> Payload.writtenBy(out -> Json.write(answer, out));
    };
  }

  /** While an upload is still coming, the connection is not silent. */
  private synchronized void tick() {
    HttpServerRequest request = context.request();
    boolean hasBody =
        request.getHeader("Transfer-Encoding") != null
            || !requireNonNullElse(request.getHeader("Content-Length"), "0").equals("0");
    if (!stopped
        && request.getHeader(Headers.KEEP_ALIVE) != null
        && (!hasBody || request.isEnded())
        && !context.response().closed()) {
      if (!begun) {
        context.response().setChunked(true).putHeader(Headers.KEEP_ALIVE, "true");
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
