package weft.protocol.routes;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.AuditReport;
import weft.protocol.history.StoreHealth;

/** The audit, and what audits have found. */
@Tag(name = "Projects")
@Produces(Routes.JSON)
public interface AuditApi {
  @GET
  @Path(Routes.PROJECT + "/audit")
  @Allow(Access.READER)
  @Operation(
      summary = "Recompute the digests of a page of histories",
      description = "Ask again with the reply's next as after, until there is none.")
  AuditReport audit(
      @PathParam("project") ProjectName project, @QueryParam("after") @Nullable Long after)
      throws IOException;

  @GET
  @Path("internal/store-health")
  StoreHealth storeHealth() throws IOException;
}
