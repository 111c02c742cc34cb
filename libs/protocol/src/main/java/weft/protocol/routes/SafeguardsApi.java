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
import weft.protocol.archive.Disc;
import weft.protocol.archive.Healing;
import weft.protocol.archive.KeyChallenge;
import weft.protocol.archive.TeamAccounts;

/** What archive-service knows of keys, of damage, of purged content and of the team. */
@Tag(name = "Archives")
@Produces(Routes.JSON)
public interface SafeguardsApi {
  @GET
  @Path(Routes.API + "/plans/{plan}/challenge")
  @Allow(Access.OPERATOR)
  @Operation(
      summary =
          "The age header of an encrypted archive of the plan, which no key has been shown to open")
  KeyChallenge keyChallenge(@PathParam("plan") String plan);

  @POST
  @Path(Routes.API + "/plans/{plan}/challenge")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Show that a private key opens that archive")
  void proveKey(@PathParam("plan") String plan, KeyChallenge.Answer answer);

  @GET
  @Path(Routes.PROJECT + "/healing")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Which copies have the project's damaged objects")
  Healing healing(@PathParam("project") ProjectName project);

  @GET
  @Path(Routes.PROJECT + "/purged-copies")
  @Allow(Access.READER)
  @Operation(
      summary = "The discs and remote copies that still have purged content of the project",
      description = Routes.PAGED)
  List<Disc> purgedCopies(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.API + "/destroyed/{name}")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Record that a disc, remote copy or backup with purged content is destroyed")
  void recordDestroyed(@PathParam("name") String name);

  @POST
  @Path("internal/team-accounts")
  void saveTeamAccounts(TeamAccounts accounts);

  /** For an agent. */
  @GET
  @Path(Routes.AGENT + "/healings")
  List<Healing.Errand> healings();

  @POST
  @Path(Routes.AGENT + "/healings/{project}")
  @Consumes(Routes.TAR)
  void healed(@PathParam("project") ProjectName project, Payload bundle) throws IOException;
}
