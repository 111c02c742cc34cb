package weft.protocol.archive;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * {@code GET /api/v1/agents}. {@code online} is false once its heartbeats have stopped, and {@code
 * remote} is where it keeps remote copies.
 */
public record Agent(
    String name,
    boolean online,
    Instant lastSeen,
    Recorder recorder,
    @Nullable String remote,
    @Nullable AttemptId burning) {}
