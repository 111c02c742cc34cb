package weft.protocol.routes;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.util.UUID;
import weft.model.ProjectName;
import weft.protocol.Payload;

/** What goes on a disc. An agent calls these under its own name and token. */
@Produces(Routes.JSON)
public interface MaterialsApi {
  /** A {@code Snapshot}. */
  @GET
  @Path(Routes.AGENT + "/jobs/{id}/projects/{project}/snapshot")
  @Produces(Routes.JSON)
  Payload jobSnapshot(@PathParam("id") UUID id, @PathParam("project") ProjectName project);

  @GET
  @Path(Routes.AGENT + "/jobs/{id}/projects/{project}/changelog")
  @Produces(Routes.TEXT)
  Payload jobChangelog(@PathParam("id") UUID id, @PathParam("project") ProjectName project);

  /** A list of {@code StoredFile}. With {@code base}, the manifest that it is an increment on. */
  @GET
  @Path(Routes.AGENT + "/jobs/{id}/projects/{project}/files")
  @Produces(Routes.JSON)
  Payload jobFiles(
      @PathParam("id") UUID id,
      @PathParam("project") ProjectName project,
      @QueryParam("base") @DefaultValue("false") boolean base)
      throws IOException;

  @GET
  @Path(Routes.AGENT + "/jobs/{id}/objects/{sha256}")
  @Produces(Routes.BYTES)
  Payload jobObject(@PathParam("id") UUID id, @PathParam("sha256") String sha256);
}
