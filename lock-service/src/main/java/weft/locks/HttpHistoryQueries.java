package weft.locks;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import weft.client.HistoryClient;
import weft.protocol.history.CheckinOutcome;
import weft.protocol.locks.EditQuestion;
import weft.protocol.locks.LockTarget;
import weft.service.Peers;

/** Asks history-service over HTTP. */
@Singleton
final class HttpHistoryQueries implements HistoryQueries {
  private final HistoryClient history;

  HttpHistoryQueries(Peers peers) {
    history = peers.history();
  }

  @Override
  public CheckinOutcome.State peek(UUID checkin) {
    return history.withTimeout(Duration.ofSeconds(2)).outcome(checkin).state();
  }

  @Override
  public CheckinOutcome.State settle(UUID checkin) {
    return history.settle(checkin).state();
  }

  @Override
  public List<LockTarget> targets(EditQuestion question) {
    return history.withTimeout(Duration.ofMinutes(5)).lockTargets(question).targets();
  }
}
