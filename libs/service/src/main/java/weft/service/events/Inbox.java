package weft.service.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import weft.protocol.Json;
import weft.protocol.events.Event;

/**
 * How every consumer takes an event. Call it from an {@code @Incoming} method, which must be a
 * blocking one if the handler can fail.
 */
public final class Inbox {
  private static final Logger LOG = Logger.getLogger(Inbox.class);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

  private Inbox() {}

  /**
   * Throws only for a malformed event, which the channel then moves to its dead-letter topic. A
   * handler that fails has met an outage, and is run again until it succeeds.
   */
  public static <E extends Event> void take(
      @Nullable String payload, Class<E> type, Consumer<E> handler) {
    E event = parse(Objects.requireNonNullElse(payload, ""), type);
    for (Duration pause = Duration.ofMillis(100);
        ;
        pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE))) {
      try {
        handler.accept(event);
        return;
      } catch (RuntimeException outage) {
        LOG.warnf("%s will be tried again: %s", type.getSimpleName(), outage);
        waitOut(pause);
      }
    }
  }

  private static <E extends Event> E parse(String payload, Class<E> type) {
    try {
      E event = Json.read(new ByteArrayInputStream(payload.getBytes(UTF_8)), type);
      if (event.version() != Event.VERSION) {
        throw new IOException("version " + event.version() + " is not known");
      }
      return event;
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "malformed " + type.getSimpleName() + ": " + e.getMessage(), e);
    }
  }

  private static void waitOut(Duration pause) {
    try {
      Thread.sleep(pause);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the service is stopping", e);
    }
  }
}
