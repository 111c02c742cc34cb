package weft.locks;

import java.util.UUID;
import weft.protocol.history.CheckinOutcome;

/** What history-service knows of a check-in id. */
interface Checkins {
  /** Answers at once, and decides nothing. */
  CheckinOutcome.State peek(UUID checkin);

  /** Never answers {@code UNDECIDED}. */
  CheckinOutcome.State settle(UUID checkin);
}
