package weft.protocol.events;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Recorder;

/** An agent is alive. It counts as offline 30 seconds after its last one. */
public record AgentHeartbeat(
    int version,
    String agent,
    Instant time,
    Recorder recorder,
    @Nullable String remote,
    @Nullable AttemptId burning)
    implements Event {
  public AgentHeartbeat {
    Claim.requireAgentName(agent);
  }

  @Override
  public String topic() {
    return "weft.agents";
  }

  @Override
  public String key() {
    return agent;
  }
}
