package weft.history.imports;

import weft.protocol.BundleWriter;
import jakarta.ws.rs.Consumes;
import java.time.DateTimeException;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.HeaderParam;
import weft.protocol.HttpApi;
import java.io.IOException;
import weft.protocol.history.ImportReport;
import java.io.InputStream;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import weft.protocol.Problem;
import jakarta.ws.rs.Produces;
import weft.protocol.ProjectName;
import jakarta.ws.rs.QueryParam;
import java.time.ZoneId;
/** The route that creates a project. */
@Path("api/v1/projects/{project}/import")
public class ImportResource {
  private final Importer importer;

  ImportResource(Importer importer) {
    this.importer = importer;
  }

  @POST
  @Consumes(BundleWriter.MEDIA_TYPE)
  @Produces(MediaType.APPLICATION_JSON)
  public ImportReport run(@PathParam("project") ProjectName project, @HeaderParam(HttpApi.USER_HEADER) String user,
      @QueryParam("timezone") @DefaultValue("UTC") String timezone, InputStream body) throws IOException {
    return importer.run(project, user, zone(timezone), body);
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw Problem.Kind.INVALID.because("'" + name + "' is not a time zone", "use a name such as Europe/Berlin or UTC, or an offset such as -08:00");
    }
  }
}
