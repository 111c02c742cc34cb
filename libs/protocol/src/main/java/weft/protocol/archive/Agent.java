package weft.protocol.archive;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import weft.protocol.Scope;

/**
 * A burner agent. {@code online} is false once its heartbeats have stopped, and {@code remote} is
 * where it keeps remote copies. The rest is as in {@link AgentStatus}.
 */
public record Agent(
    String name,
    boolean online,
    Instant lastSeen,
    Recorder recorder,
    @Nullable String remote,
    @Nullable AttemptId burning,
    @Nullable RemoteStore store,
    @Nullable String lowSpace) {
  /** What it is doing, and which disc it wants, tell of the archives of all projects. */
  public Agent within(Scope scope) {
    return scope.coversAll()
        ? this
        : new Agent(
            name,
            online,
            lastSeen,
            new Recorder(
                recorder.device(), recorder.model(), recorder.simulated(), "not shown", null),
            remote,
            null,
            null,
            null);
  }
}
