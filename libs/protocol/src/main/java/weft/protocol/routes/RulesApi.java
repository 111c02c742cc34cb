package weft.protocol.routes;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.FileRules;
import weft.protocol.history.ProjectSettings;
import weft.protocol.locks.EditQuestion;

/** The s-files' rules, and a project's settings. */
@Tag(name = "Files")
@Produces(Routes.JSON)
public interface RulesApi {
  String EDITS = "internal/edits";

  @GET
  @Path(Routes.PROJECT + "/rules")
  @Allow(Access.READER)
  @Operation(summary = "An s-file's own rules")
  FileRules rules(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      @QueryParam("at") @Nullable String at)
      throws IOException;

  @POST
  @Path(Routes.PROJECT + "/rules")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Replace an s-file's rules, in a changeset of its own")
  FileRules changeRules(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      @QueryParam("at") @Nullable String at,
      FileRules wanted)
      throws IOException;

  @GET
  @Path(Routes.PROJECT + "/settings")
  @Allow(Access.READER)
  @Tag(name = "Projects")
  @Operation(summary = "A project's settings")
  ProjectSettings settings(@PathParam("project") ProjectName project);

  @POST
  @Path(Routes.PROJECT + "/settings")
  @Allow(Access.ADMINISTRATOR)
  @Tag(name = "Projects")
  @Operation(summary = "Replace a project's settings, in a changeset of its own")
  ProjectSettings changeSettings(@PathParam("project") ProjectName project, ProjectSettings wanted);

  /** How far each lock must reach. It refuses an edit that an s-file's rules forbid. */
  @POST
  @Path(EDITS)
  EditQuestion.Answer lockTargets(EditQuestion question) throws IOException;
}
