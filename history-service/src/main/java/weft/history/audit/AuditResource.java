package weft.history.audit;

import jakarta.ws.rs.Path;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.model.ProjectName;
import weft.protocol.history.AuditReport;
import weft.protocol.history.StoreHealth;
import weft.protocol.routes.AuditApi;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** The routes of the audit, and of what audits have found. */
@Path("/")
public class AuditResource implements AuditApi {
  private final Database database;
  private final ObjectStore objects;

  AuditResource(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
  }

  @Override
  public AuditReport audit(ProjectName project, @Nullable Long after) throws IOException {
    RequestMemory.keep(RequestMemory.SLOW_QUERY);
    try (Lease lease = objects.lease()) {
      return new Audit(database, project, lease).page(after == null ? 0 : Math.max(0, after));
    }
  }

  @Override
  public StoreHealth storeHealth() throws IOException {
    return new StoreHealth(new DamageRecord(database).summary(), objects.lowSpace().orElse(null));
  }
}
