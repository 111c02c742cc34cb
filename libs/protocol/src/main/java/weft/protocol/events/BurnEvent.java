package weft.protocol.events;

import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Claim;

/** An attempt's progress or its result: exactly one of the two is there. */
public record BurnEvent(
    int version,
    AttemptId attempt,
    String agent,
    @Nullable Progress progress,
    @Nullable BurnResult result)
    implements Event {
  public BurnEvent {
    Claim.requireAgentName(agent);
    if ((progress == null) == (result == null)) {
      throw Problem.Kind.INVALID.because("a burn event holds either progress or a result");
    }
  }

  /** The steps of a burn, in order. */
  public enum Phase {
    MASTERING,
    WRITING,
    VERIFYING
  }

  /**
   * How far a phase has come, in bytes. {@code buffer} is how full the FIFO is during a write, as a
   * percentage.
   */
  public record Progress(Phase phase, long done, long total, long bytesPerSecond, int buffer) {}

  @Override
  public String topic() {
    return "weft.burns";
  }

  @Override
  public String key() {
    return agent;
  }
}
