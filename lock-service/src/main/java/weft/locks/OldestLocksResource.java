package weft.locks;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import weft.protocol.Scope;
import weft.protocol.locks.Lock;
import weft.service.database.Database;
import weft.service.http.Parameters;

/** The dashboard's locks. */
@Path("/")
public class OldestLocksResource {
  private final Database database;

  OldestLocksResource(Database database) {
    this.database = database;
  }

  @POST
  @Path("internal/oldest-locks")
  @Consumes(MediaType.APPLICATION_JSON)
  public List<Lock> oldest(@QueryParam("limit") @DefaultValue("100") int limit, Scope scope) {
    return database.read(
        sql ->
            sql.select(
                    "select * from edit_lock where taken_by_edit and "
                        + scope.condition("project")
                        + " order by since, path limit "
                        + Parameters.pageSize(limit),
                    scope.values().toArray())
                .map((row, _) -> LockTables.lock(row, Instant.now()))
                .list());
  }
}
