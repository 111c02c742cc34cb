package weft.protocol.routes;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.io.IOException;
import weft.protocol.Payload;
import weft.protocol.operations.ServiceStatus;

/** What each service behind the gateway offers about itself. */
@Produces(Routes.JSON)
public interface MaintenanceApi {
  String STATUS = "internal/status";

  @GET
  @Path(STATUS)
  ServiceStatus status();

  @GET
  @Path("internal/backup")
  @Produces(Routes.TAR)
  Payload backUp();

  @POST
  @Path("internal/backup")
  @Consumes(Routes.TAR)
  void load(Payload bundle) throws IOException;
}
