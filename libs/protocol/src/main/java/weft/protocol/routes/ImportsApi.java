package weft.protocol.routes;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.ImportReport;

/** Creates a project, or takes new deltas into one. */
@Tag(name = "Projects")
@Produces(Routes.JSON)
public interface ImportsApi {
  @POST
  @Path(Routes.PROJECT + "/import")
  @Consumes(Routes.TAR)
  @Allow(Access.WRITER)
  @Operation(
      summary = "Create a project from a tar stream of s-files, plain files or both",
      description =
          "Creating needs the writer role on all projects, and makes the caller the project's administrator. With repeat=true, its administrator adds what is new. With dryRun=true, nothing is stored.")
  ImportReport importTree(
      @PathParam("project") ProjectName project,
      @QueryParam("timezone") @DefaultValue("UTC") String timezone,
      @QueryParam("repeat") @DefaultValue("false") boolean repeat,
      @QueryParam("dryRun") @DefaultValue("false") boolean dryRun,
      Payload bundle)
      throws IOException;
}
