package weft.locks;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import weft.protocol.HttpApi;
import weft.protocol.history.CheckinOutcome;
import weft.protocol.locks.EditQuestion;
import weft.protocol.locks.LockTarget;
import weft.service.Peers;

/** Asks history-service over HTTP. */
@Singleton
final class HistoryCheckins implements Checkins {
  private final HttpApi history;

  HistoryCheckins(Peers peers) {
    history = peers.history();
  }

  @Override
  public CheckinOutcome.State peek(UUID checkin) {
    return history
        .withTimeout(Duration.ofSeconds(2))
        .get("/internal/checkins/" + checkin, CheckinOutcome.class)
        .state();
  }

  @Override
  public CheckinOutcome.State settle(UUID checkin) {
    return history
        .trigger("/internal/checkins/" + checkin + "/settle", CheckinOutcome.class)
        .state();
  }

  @Override
  public List<LockTarget> targets(EditQuestion question) {
    return history
        .withTimeout(Duration.ofMinutes(5))
        .post("/internal/edits", question, EditQuestion.Answer.class)
        .targets();
  }
}
