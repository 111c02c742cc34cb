package weft.protocol.archive;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** {@code GET /api/v1/agents}. {@code online} is false once its heartbeats have stopped. */
public record Agent(
    String name,
    boolean online,
    Instant lastSeen,
    Recorder recorder,
    @Nullable AttemptId burning) {}
