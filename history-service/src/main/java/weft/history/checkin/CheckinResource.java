package weft.history.checkin;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.util.UUID;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.history.CheckinOutcome;
import weft.protocol.routes.CheckinsApi;
import weft.service.http.CurrentRequest;

/** The routes that commit and settle check-ins. */
@Path("/")
public class CheckinResource implements CheckinsApi {
  private final Committer committer;
  private final Outcomes outcomes;
  private final CurrentRequest current;

  CheckinResource(Committer committer, Outcomes outcomes, CurrentRequest current) {
    this.current = current;
    this.committer = committer;
    this.outcomes = outcomes;
  }

  @Override
  public Changeset checkIn(ProjectName project, Payload bundle) throws IOException {
    return committer.checkIn(project, current.user(), current.rights(), bundle.stream());
  }

  @Override
  public CheckinOutcome outcome(UUID id) {
    return new CheckinOutcome(outcomes.state(id));
  }

  @Override
  public CheckinOutcome settle(UUID id) {
    return new CheckinOutcome(outcomes.settle(id));
  }
}
