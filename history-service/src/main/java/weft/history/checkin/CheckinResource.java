package weft.history.checkin;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.util.UUID;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.history.CheckinOutcome;

/** The routes that commit and settle check-ins. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
public class CheckinResource {
  private final Committer committer;
  private final Outcomes outcomes;

  CheckinResource(Committer committer, Outcomes outcomes) {
    this.committer = committer;
    this.outcomes = outcomes;
  }

  @POST
  @Path("api/v1/projects/{project}/checkins")
  @Consumes(BundleWriter.MEDIA_TYPE)
  public Changeset checkIn(
      @PathParam("project") ProjectName project,
      @HeaderParam(HttpApi.USER_HEADER) String user,
      InputStream body)
      throws IOException {
    return committer.checkIn(project, user, body);
  }

  @GET
  @Path("internal/checkins/{id}")
  public CheckinOutcome outcome(@PathParam("id") UUID id) {
    return new CheckinOutcome(outcomes.state(id));
  }

  @POST
  @Path("internal/checkins/{id}/settle")
  public CheckinOutcome settle(@PathParam("id") UUID id) {
    return new CheckinOutcome(outcomes.settle(id));
  }
}
