package weft.service.store;

import io.quarkus.arc.properties.UnlessBuildProperty;
import jakarta.ws.rs.Path;
import java.io.IOException;
import weft.protocol.Payload;
import weft.protocol.operations.ServiceStatus;
import weft.protocol.routes.MaintenanceApi;

/** The routes by which the gateway reaches a service's {@link Maintenance}. */
@Path("/")
@UnlessBuildProperty(name = "weft.faces-users", stringValue = "true", enableIfMissing = true)
public class MaintenanceResource implements MaintenanceApi {
  private final Maintenance maintenance;

  MaintenanceResource(Maintenance maintenance) {
    this.maintenance = maintenance;
  }

  @Override
  public ServiceStatus status() {
    return maintenance.status();
  }

  @Override
  public Payload backUp() {
    return maintenance.backUp();
  }

  @Override
  public void load(Payload bundle) throws IOException {
    maintenance.load(bundle);
  }
}
