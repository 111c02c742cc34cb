package weft.protocol.routes;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.operations.Purge;

/** What puts a project's stored objects right: healing, purging, and the return of its stashes. */
@Tag(name = "Projects")
@Produces(Routes.JSON)
public interface RepairsApi {
  @GET
  @Path(Routes.PROJECT + "/damaged-objects")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "The digests of the stored objects that audits have found damaged or gone",
      description = "Ask again once these are healed.")
  List<String> damagedObjects(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit)
      throws IOException;

  @POST
  @Path(Routes.PROJECT + "/damaged-objects")
  @Consumes(Routes.TAR)
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "Put objects back",
      description =
          "Each file counts by the SHA-256 of its content, so none can change the history.")
  void heal(@PathParam("project") ProjectName project, Payload bundle) throws IOException;

  @POST
  @Path(Routes.PROJECT + "/purges")
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "Remove the content of revisions for good",
      description = "Without confirm=true, it only says what it would do.")
  Purge purge(
      @PathParam("project") ProjectName project,
      @QueryParam("confirm") @DefaultValue("false") boolean confirm,
      Purge.Request request)
      throws IOException;

  @GET
  @Path(Routes.PROJECT + "/purges")
  @Allow(Access.READER)
  @Operation(summary = "The project's purges, newest first", description = Routes.PAGED)
  List<Purge.Done> purges(
      @PathParam("project") ProjectName project,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.PROJECT + "/recovered-stashes")
  @Consumes(Routes.TAR)
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "Take back the stashes of a disc's team part",
      description =
          "It adds those whose numbers are free, and whose files the project has the bases of.")
  void recoverStashes(@PathParam("project") ProjectName project, Payload bundle) throws IOException;

  /** Of all projects. */
  @GET
  @Path("internal/purges")
  List<Purge.Done> allPurges();

  @POST
  @Path("internal/backups/{backup}/destroyed")
  void backupDestroyed(@PathParam("backup") String backup);
}
