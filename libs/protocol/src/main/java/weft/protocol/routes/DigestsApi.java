package weft.protocol.routes;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import weft.model.ProjectName;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.Digests;

/** The route by which a workspace finds the last changeset that it shares with a server. */
@Tag(name = "History")
@Produces(Routes.JSON)
public interface DigestsApi {
  @GET
  @Path(Routes.PROJECT + "/digests")
  @Allow(value = Access.READER, folders = true)
  @Operation(summary = "The digests of up to 2,000 changesets, oldest first")
  Digests digests(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @DefaultValue("0") long after);
}
