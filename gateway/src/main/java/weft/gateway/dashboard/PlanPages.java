package weft.gateway.dashboard;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.client.ArchiveClient;
import weft.gateway.accounts.TeamExport;
import weft.gateway.forms.Form;
import weft.gateway.forms.Visit;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.archive.Plan;
import weft.service.Peers;

/** The pages of the plans. */
@Path("/")
@Produces(ErrorPage.HTML)
public class PlanPages {
  private static final String LIST = "/plans";
  private static final int RUNS_SHOWN = 3;

  private final ArchiveClient archive;
  private final Visit visit;

  record Listed(Plan plan, List<Instant> runs) {}

  private final TeamExport team;

  PlanPages(Peers peers, TeamExport team, Visit visit) {
    this.team = team;
    archive = peers.archive();
    this.visit = visit;
  }

  @GET
  @Path("plans")
  @Allow(Access.READER)
  public InputStream list() throws IOException {
    return Html.of(
        DashboardTemplates.plans(
            archive.plans(null, Limits.PAGE).stream()
                .map(plan -> new Listed(plan, archive.nextRuns(RUNS_SHOWN, plan)))
                .toList()));
  }

  /** Without a name, the form is for a new plan. */
  @GET
  @Path("plans/edit")
  @Allow(Access.OPERATOR)
  public InputStream edit(@QueryParam("name") @Nullable String name) throws IOException {
    Plan plan =
        name == null
            ? Plan.usual("new")
            : find(name)
                .orElseThrow(
                    () ->
                        Problem.Kind.NOT_FOUND.because(
                            "there is no plan " + name, ServerReason.NO_SUCH_PLAN));
    return Html.of(DashboardTemplates.plan(plan, name == null, Plan.MEDIA));
  }

  /** Part of the form, which asks for it as the schedule is typed. */
  @GET
  @Path("plans/next-runs")
  @Allow(Access.READER)
  public InputStream nextRuns(
      @QueryParam("schedule") @DefaultValue("") String schedule,
      @QueryParam("timezone") @DefaultValue("") String timezone)
      throws IOException {
    return Html.of(
        DashboardTemplates.nextRuns(
            archive.nextRuns(
                RUNS_SHOWN,
                Plan.usual(Plan.DEFAULT)
                    .withSchedule(
                        schedule.isBlank() ? null : schedule,
                        timezone.isBlank() ? null : timezone))));
  }

  @POST
  @Path("plans")
  @Allow(Access.OPERATOR)
  public Response save(InputStream body) throws IOException {
    Form form = Form.read(body);
    String name = form.required("name");
    if (form.checked("new") && find(name).isPresent()) {
      throw Problem.Kind.CONFLICT.because(
          "there is a plan " + name + " already", "choose another name, or change that plan");
    }
    archive.savePlan(
        new Plan(
            name,
            form.words("projects").stream().map(ProjectName::new).toList(),
            form.optional("schedule"),
            form.optional("timezone"),
            form.number("full"),
            form.optional("medium"),
            form.number("copies"),
            form.checked("append"),
            form.checked("parity"),
            form.checked("remote"),
            form.number("keep"),
            form.number("check"),
            form.number("overdue"),
            form.optional("tags"),
            form.words("recipients"),
            form.number("lock")));
    return visit.done(LIST, "The plan " + name + " is saved.");
  }

  @POST
  @Path("plans/{plan}/run")
  @Allow(Access.OPERATOR)
  public Response run(@PathParam("plan") String name) {
    team.send();
    int started = archive.withTimeout(Duration.ofHours(6)).runPlan(name).archives().size();
    return visit.done(
        "/",
        started == 0
            ? "Nothing has changed in the projects of plan " + name + "."
            : "Plan " + name + " has queued " + Plural.count(started, "archive") + ".");
  }

  @POST
  @Path("plans/{plan}/remove")
  @Allow(Access.OPERATOR)
  public Response remove(@PathParam("plan") String name, InputStream body) throws IOException {
    Form form = Form.read(body);
    if (!Visit.isConfirmed(form)) {
      return visit.ask(
          form,
          "Remove the plan " + name + "?",
          "Its archives stay. The default plan takes those of its projects that no other plan names.",
          "Remove",
          LIST);
    }
    archive.removePlan(name);
    return visit.done(LIST, "The plan " + name + " is removed.");
  }

  private Optional<Plan> find(String name) {
    return archive.plans(null, Limits.PAGE).stream()
        .filter(plan -> plan.name().equals(name))
        .findFirst();
  }
}
