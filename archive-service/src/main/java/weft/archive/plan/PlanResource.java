package weft.archive.plan;

import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.age.ArchiveKey;
import weft.archive.Histories;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.Plan;
import weft.protocol.archive.PlanRun;
import weft.protocol.routes.PlansApi;
import weft.service.http.Parameters;

/** The routes of the plans, and those that archive at once. */
@Path("/")
public class PlanResource implements PlansApi {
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

  @Override
  public ArchiveRun runArchive(
      ProjectName project, @Nullable String plan, @Nullable RefName tag, boolean again) {
    return archiver.run(project, plan, tag, again);
  }

  @Override
  public List<Plan> plans(@Nullable String after, int limit) {
    return Parameters.page(plans.byName().values().stream(), Plan::name, after, limit);
  }

  @Override
  public Plan savePlan(Plan plan) {
    // A misspelt name would leave the real project to another plan.
    plan.projects().forEach(histories::project);
    Plan whole = plan.after(plans.byName().getOrDefault(plan.name(), Plan.usual(plan.name())));
    if (whole.encrypts()) {
      try {
        ArchiveKey.forRecipients(whole.encryptsTo());
      } catch (IllegalArgumentException e) {
        throw Problem.Kind.INVALID.because(
            String.valueOf(e.getMessage()), "copy it again from what age-keygen -y FILE prints");
      }
    }
    plans.save(whole, Instant.now());
    chores.reviewSoon();
    return whole;
  }

  @Override
  public void removePlan(String plan) {
    Plan.requireName(plan);
    plans.remove(plan);
  }

  @Override
  public PlanRun runPlan(String plan) {
    Plan.requireName(plan);
    return new PlanRun(archiver.run(plans.require(plan), ArchiveJob.Trigger.OPERATOR));
  }

  @Override
  public void requireNoPendingArchive(ProjectName project) {
    archiver.requireNonePending(project);
  }

  @Override
  public void moveArchives(ProjectName project, ProjectName to, boolean deleted) {
    archiver.rename(project, to);
    plans.follow(project, deleted ? null : to);
  }

  @Override
  public List<Instant> nextRuns(int limit, Plan plan) {
    return plans.nextRuns(plan, Instant.now(), Parameters.pageSize(limit));
  }
}
