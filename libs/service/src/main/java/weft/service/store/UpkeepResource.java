package weft.service.store;

import io.quarkus.arc.properties.UnlessBuildProperty;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.io.InputStream;
import weft.protocol.BundleWriter;
import weft.protocol.operations.Vitals;

/** The routes by which the gateway reaches a service's {@link Upkeep}. */
@Path("/")
@UnlessBuildProperty(name = "weft.faces-users", stringValue = "true", enableIfMissing = true)
public class UpkeepResource {
  private final Upkeep upkeep;

  UpkeepResource(Upkeep upkeep) {
    this.upkeep = upkeep;
  }

  @GET
  @Path("internal/vitals")
  public Vitals vitals() {
    return upkeep.vitals();
  }

  @GET
  @Path("internal/backup")
  public void backUp(RoutingContext context) throws IOException {
    upkeep.backUp(context);
  }

  @POST
  @Path("internal/backup")
  @Consumes(BundleWriter.MEDIA_TYPE)
  public void load(InputStream body) throws IOException {
    upkeep.load(body);
  }
}
