package weft.history.audit;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectResource;
import weft.protocol.ProjectName;
import weft.protocol.history.AuditReport;
import weft.service.database.Database;

/** The audit's route. */
@Path("/")
public class AuditResource {
  private final Database database;
  private final ObjectStore objects;

  AuditResource(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
  }

  @GET
  @Path(ProjectResource.PROJECT + "/audit")
  @Produces(MediaType.APPLICATION_JSON)
  public AuditReport audit(
      @PathParam("project") ProjectName project, @QueryParam("after") @Nullable Long after)
      throws IOException {
    try (Lease lease = objects.lease()) {
      return new Audit(database, project, lease).page(after == null ? 0 : Math.max(0, after));
    }
  }
}
