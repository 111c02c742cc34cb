package weft.locks;

import java.util.List;
import java.util.UUID;
import weft.protocol.history.CheckinOutcome;
import weft.protocol.locks.EditQuestion;
import weft.protocol.locks.LockTarget;

/** What history-service knows that locks depend on. */
interface HistoryQueries {
  /** Answers at once, and decides nothing. */
  CheckinOutcome.State peek(UUID checkin);

  /** Never answers {@code UNDECIDED}. */
  CheckinOutcome.State settle(UUID checkin);

  /** How far each lock must reach. It refuses an edit that an s-file's rules forbid. */
  List<LockTarget> targets(EditQuestion question);
}
