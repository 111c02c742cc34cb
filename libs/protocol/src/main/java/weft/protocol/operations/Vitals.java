package weft.protocol.operations;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * {@code GET /internal/vitals}: how one process is.
 *
 * @param outboxAgeSeconds of the oldest event that waits for Kafka
 * @param fault what is wrong with its database or its store
 */
public record Vitals(
    String instance,
    Instant time,
    long outboxEvents,
    long outboxAgeSeconds,
    @Nullable String fault) {}
