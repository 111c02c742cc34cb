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
import weft.model.Changeset;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.Divergence;
import weft.protocol.history.FileRules;
import weft.protocol.history.NewComment;
import weft.protocol.history.ProjectSettings;
import weft.protocol.history.Ref;
import weft.protocol.locks.EditQuestion;

/** The s-files' rules, a project's settings and policies, and amendments to its history. */
@Tag(name = "Files")
@Produces(Routes.JSON)
public interface RulesApi {
  String EDITS = "internal/edits";

  @GET
  @Path(Routes.PROJECT + "/rules")
  @Allow(value = Access.READER, folders = true)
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
  @Allow(value = Access.READER, folders = true)
  @Tag(name = "Projects")
  @Operation(summary = "A project's settings")
  ProjectSettings settings(@PathParam("project") ProjectName project);

  @POST
  @Path(Routes.PROJECT + "/settings")
  @Allow(Access.ADMINISTRATOR)
  @Tag(name = "Projects")
  @Operation(summary = "Replace a project's settings, in a changeset of its own")
  ProjectSettings changeSettings(@PathParam("project") ProjectName project, ProjectSettings wanted);

  @GET
  @Path(Routes.PROJECT + "/policies")
  @Allow(value = Access.READER, folders = true)
  @Tag(name = "Projects")
  @Operation(summary = "A project's policies")
  Policies policies(@PathParam("project") ProjectName project);

  @POST
  @Path(Routes.PROJECT + "/policies")
  @Allow(Access.ADMINISTRATOR)
  @Tag(name = "Projects")
  @Operation(summary = "Replace a project's policies, in a changeset of its own")
  Policies changePolicies(@PathParam("project") ProjectName project, Policies wanted);

  @POST
  @Path(Routes.PROJECT + "/divergences")
  @Allow(value = Access.WRITER, folders = true)
  @Operation(
      summary = "Let files that cannot be merged differ from other branches for good",
      description =
          "It makes a changeset for each branch whose change stands in the way of an edit.")
  Divergence.Made diverge(@PathParam("project") ProjectName project, Divergence wanted);

  @POST
  @Path(Routes.PROJECT + "/changesets/{number}/comment")
  @Allow(value = Access.WRITER, folders = true)
  @Tag(name = "History")
  @Operation(
      summary = "Correct a comment, in a changeset of its own",
      description = "Only the changeset's author and the project's administrators may.")
  Changeset correctComment(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      NewComment wanted);

  @POST
  @Path(Routes.PROJECT + "/refs/close")
  @Allow(Access.WRITER)
  @Tag(name = "History")
  @Operation(summary = "Close a branch, in a changeset of its own")
  Ref closeBranch(@PathParam("project") ProjectName project, @QueryParam("name") RefName name);

  @POST
  @Path(Routes.PROJECT + "/refs/reopen")
  @Allow(Access.WRITER)
  @Tag(name = "History")
  @Operation(summary = "Open a closed branch, in a changeset of its own")
  Ref reopenBranch(@PathParam("project") ProjectName project, @QueryParam("name") RefName name);

  @POST
  @Path(Routes.PROJECT + "/refs/remove")
  @Allow(Access.ADMINISTRATOR)
  @Tag(name = "History")
  @Operation(summary = "Remove a tag, in a changeset of its own")
  Ref removeTag(@PathParam("project") ProjectName project, @QueryParam("name") RefName name);

  /** How far each lock must reach. It refuses an edit that an s-file's rules forbid. */
  @POST
  @Path(EDITS)
  EditQuestion.Answer lockTargets(EditQuestion question) throws IOException;
}
