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
import weft.model.ProjectName;
import weft.protocol.history.AuditReport;
import weft.protocol.history.StoreHealth;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** The routes of the audit, and of what audits have found. */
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
    RequestMemory.keep(RequestMemory.SLOW_QUERY);
    try (Lease lease = objects.lease()) {
      return new Audit(database, project, lease).page(after == null ? 0 : Math.max(0, after));
    }
  }

  @GET
  @Path("internal/store-health")
  @Produces(MediaType.APPLICATION_JSON)
  public StoreHealth health() throws IOException {
    return new StoreHealth(new DamageRecord(database).summary(), objects.lowSpace().orElse(null));
  }
}
