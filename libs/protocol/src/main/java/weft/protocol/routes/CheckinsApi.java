package weft.protocol.routes;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import java.io.IOException;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.CheckinOutcome;

/** Commits and settles check-ins. */
@Tag(name = "History")
@Produces(Routes.JSON)
public interface CheckinsApi {
  @POST
  @Path(Routes.PROJECT + "/checkins")
  @Consumes(Routes.TAR)
  @Allow(value = Access.WRITER, folders = true)
  @Operation(
      summary = "Commit one changeset",
      description =
          "The tar stream holds checkin.json (schema Checkin; a new file has no base), then each content, named by its SHA-256. A large content that the project has may be left out. A retry under the same id commits once.")
  Changeset checkIn(@PathParam("project") ProjectName project, Payload bundle) throws IOException;

  /** Answers at once, and decides nothing. */
  @GET
  @Path("internal/checkins/{id}")
  CheckinOutcome outcome(@PathParam("id") UUID id);

  /** Waits for a running check-in, and then records the id as aborted unless it has committed. */
  @POST
  @Path("internal/checkins/{id}/settle")
  CheckinOutcome settle(@PathParam("id") UUID id);
}
