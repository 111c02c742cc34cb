package weft.archive.plan;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.archive.Histories;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.Plan;
import weft.protocol.archive.PlanRun;

/** The routes of the plans, and those that archive at once. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
public class PlanResource {
  private final Archiver archiver;
  private final Plans plans;
  private final PlanChores chores;
  private final Histories histories;

  PlanResource(Archiver archiver, Plans plans, PlanChores chores, Histories histories) {
    this.archiver = archiver;
    this.plans = plans;
    this.chores = chores;
    this.histories = histories;
  }

  @POST
  @Path("api/v1/projects/{project}/archives")
  public ArchiveRun run(
      @PathParam("project") ProjectName project,
      @QueryParam("plan") @Nullable String plan,
      @QueryParam("tag") @Nullable RefName tag,
      @QueryParam("again") boolean again) {
    return archiver.run(project, plan, tag, again);
  }

  @GET
  @Path("api/v1/plans")
  public List<Plan> list() {
    return List.copyOf(plans.byName().values());
  }

  @POST
  @Path("api/v1/plans")
  @Consumes(MediaType.APPLICATION_JSON)
  public Plan save(Plan plan) {
    // A misspelt name would leave the real project to another plan.
    plan.projects().forEach(histories::project);
    plans.save(plan, Instant.now());
    chores.reviewSoon();
    return plan;
  }

  @DELETE
  @Path("api/v1/plans/{plan}")
  public void remove(@PathParam("plan") String plan) {
    plans.remove(plan);
  }

  @POST
  @Path("api/v1/plans/{plan}/archives")
  public PlanRun runPlan(@PathParam("plan") String plan) {
    return new PlanRun(archiver.run(plans.require(plan), ArchiveJob.Trigger.OPERATOR));
  }
}
