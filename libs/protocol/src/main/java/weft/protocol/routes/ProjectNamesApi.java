package weft.protocol.routes;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import weft.model.ProjectName;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.NewName;
import weft.protocol.history.Project;

/** Renames and deletes projects, in every service. */
@Tag(name = "Projects")
@Produces(Routes.JSON)
public interface ProjectNamesApi {
  @POST
  @Path(Routes.PROJECT + "/rename")
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "Give a project another name",
      description =
          "It also needs the role writer on all projects. Roles, locks, stashes, webhooks, plans and archives follow.")
  Project renameProject(
      @PathParam("project") ProjectName project, @QueryParam("to") ProjectName to);

  @DELETE
  @Path(Routes.PROJECT)
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "Delete a project from the server",
      description =
          "confirm must repeat its name. Its archives stay in the catalogue, under the name that the reply gives.")
  NewName deleteProject(
      @PathParam("project") ProjectName project, @QueryParam("confirm") String confirm);

  @GET
  @Path(Routes.API + "/former-names/{name}")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "What a renamed project is called now",
      description = "For those who may read it.")
  NewName formerName(@PathParam("name") ProjectName name);
}
