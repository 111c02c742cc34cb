package weft.protocol.history;

/**
 * What became of a check-in id: {@code GET /internal/checkins/ID}. {@code POST
 * /internal/checkins/ID/settle} never answers {@code UNDECIDED}: it waits for a running check-in,
 * and then records the id as aborted.
 */
public record CheckinOutcome(State state) {
  /** Only {@code UNDECIDED} ever changes. */
  public enum State {
    COMMITTED,
    ABORTED,
    UNDECIDED
  }
}
