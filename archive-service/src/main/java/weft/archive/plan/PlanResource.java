package weft.archive.plan;

import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import weft.protocol.ProjectName;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;

/** The route that archives a project at once. */
@Path("/")
public class PlanResource {
  private final Archiver archiver;

  PlanResource(Archiver archiver) {
    this.archiver = archiver;
  }

  @POST
  @Path("api/v1/projects/{project}/archives")
  @Produces(MediaType.APPLICATION_JSON)
  public ArchiveRun run(
      @PathParam("project") ProjectName project, @QueryParam("again") boolean again) {
    return archiver.run(project, ArchiveJob.Trigger.OPERATOR, again);
  }
}
