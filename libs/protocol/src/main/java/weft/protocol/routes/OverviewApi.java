package weft.protocol.routes;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import weft.protocol.Scope;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.archive.Overview;

/** Whether the projects are safe. */
@Tag(name = "Archives")
@Produces(Routes.JSON)
public interface OverviewApi {
  @GET
  @Path(Routes.API + "/archive-status")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "Whether each project that the caller may read is safe, and what needs a person")
  Overview overview();

  @POST
  @Path("internal/archive-status")
  Overview overviewWithin(Scope scope);
}
