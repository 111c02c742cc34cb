package weft.protocol.routes;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.Plan;
import weft.protocol.archive.PlanRun;

/** The plans, and the routes that archive at once. */
@Tag(name = "Archives")
@Produces(Routes.JSON)
public interface PlansApi {
  @POST
  @Path(Routes.PROJECT + "/archives")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "Archive a project now, if it has changed",
      description =
          "With again=true, also if a verified disc holds it. A failed archive gets three more attempts. With a tag, it is full and permanent.")
  ArchiveRun runArchive(
      @PathParam("project") ProjectName project,
      @QueryParam("plan") @Nullable String plan,
      @QueryParam("tag") @Nullable RefName tag,
      @QueryParam("again") @DefaultValue("false") boolean again);

  @GET
  @Path(Routes.API + "/plans")
  @Allow(Access.READER)
  @Operation(summary = "The plans, by name", description = Routes.PAGED)
  List<Plan> plans(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.API + "/plans")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Make a plan, or replace the one of that name")
  Plan savePlan(Plan plan);

  @DELETE
  @Path(Routes.API + "/plans/{plan}")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Remove a plan", description = "Its archives stay.")
  void removePlan(@PathParam("plan") String plan);

  @POST
  @Path(Routes.API + "/plans/{plan}/archives")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Carry out a plan now")
  PlanRun runPlan(@PathParam("plan") String plan);

  @GET
  @Path("internal/projects/{project}/no-pending-archive")
  void requireNoPendingArchive(@PathParam("project") ProjectName project);

  /**
   * Lists a project's archives under another name. Plans follow, unless it was deleted. It can be
   * repeated.
   */
  @POST
  @Path("internal/projects/{project}/move")
  void moveArchives(
      @PathParam("project") ProjectName project,
      @QueryParam("to") ProjectName to,
      @QueryParam("deleted") @DefaultValue("false") boolean deleted);

  /** When a plan with these settings would next run. It stores nothing. */
  @POST
  @Path("internal/next-runs")
  List<Instant> nextRuns(@QueryParam("limit") int limit, Plan plan);
}
