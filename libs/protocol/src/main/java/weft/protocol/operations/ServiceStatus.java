package weft.protocol.operations;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How one process is.
 *
 * @param outboxAgeSeconds of the oldest event that waits for Kafka
 * @param fault what is wrong with its database or its store
 */
public record ServiceStatus(
    String instance,
    Instant time,
    long outboxEvents,
    long outboxAgeSeconds,
    @Nullable String fault) {}
