package weft.protocol.history;

/** What became of a check-in id. */
public record CheckinOutcome(State state) {
  /** Only {@code UNDECIDED} ever changes. */
  public enum State {
    COMMITTED,
    ABORTED,
    UNDECIDED
  }
}
