package weft.history.imports;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.time.ZoneId;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.Problem;
import weft.protocol.history.ImportReport;

/** The route that creates a project, or takes new deltas into one. */
@Path("/")
public class ImportResource {
  private final Importer importer;

  ImportResource(Importer importer) {
    this.importer = importer;
  }

  @POST
  @Path("api/v1/projects/{project}/import")
  @Consumes(BundleWriter.MEDIA_TYPE)
  @Produces(MediaType.APPLICATION_JSON)
  public ImportReport run(
      @PathParam("project") ProjectName project,
      @HeaderParam(HttpApi.USER_HEADER) String user,
      @QueryParam("timezone") @DefaultValue("UTC") String timezone,
      @QueryParam("repeat") @DefaultValue("false") boolean repeat,
      @QueryParam("dryRun") @DefaultValue("false") boolean dryRun,
      InputStream body)
      throws IOException {
    return importer.run(new Importer.Request(project, user, zone(timezone), repeat, dryRun), body);
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw Problem.Kind.INVALID.because(
          "'" + name + "' is not a time zone",
          "use a name such as Europe/Berlin or UTC, or an offset such as -08:00");
    }
  }
}
