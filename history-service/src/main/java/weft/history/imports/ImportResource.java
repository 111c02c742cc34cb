package weft.history.imports;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.ZoneId;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.history.ImportReport;
import weft.protocol.routes.ImportsApi;
import weft.service.http.CurrentRequest;

/** The route that creates a project, or takes new deltas into one. */
@Path("/")
public class ImportResource implements ImportsApi {
  private final Importer importer;
  private final CurrentRequest current;

  ImportResource(Importer importer, CurrentRequest current) {
    this.current = current;
    this.importer = importer;
  }

  @Override
  public ImportReport importTree(
      ProjectName project, String timezone, boolean repeat, boolean dryRun, Payload bundle)
      throws IOException {
    return importer.run(
        new Importer.Request(project, current.user(), zone(timezone), repeat, dryRun),
        bundle.stream());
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
