package weft.workspace.client;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.HttpApi;
import weft.protocol.Limits;
import weft.protocol.ProblemException;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Disc;
import weft.protocol.archive.FileOnDisc;
import weft.protocol.archive.FoundImage;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Plan;
import weft.protocol.archive.PlanRun;

/**
 * A server's plans, archives, discs and agents. Every call may throw a {@link ProblemException}.
 */
public final class Archives {
  private static final String API = "/api/v1";

  private final HttpApi api;

  Archives(HttpApi api) {
    this.api = api;
  }

  public Overview overview() {
    return api.get(API + "/archive-status", Overview.class);
  }

  public List<Plan> plans() {
    return api.listAll(API + "/plans", Plan.class, Plan::name);
  }

  public Plan save(Plan plan) {
    return api.post(API + "/plans", plan, Plan.class);
  }

  public void removePlan(String name) {
    api.delete(plan(name));
  }

  public List<ArchiveJob> runPlan(String name) {
    return api.trigger(plan(name) + "/archives", PlanRun.class).archives();
  }

  public ArchiveRun run(
      ProjectName project, @Nullable String plan, @Nullable RefName tag, boolean again) {
    return api.trigger(
        API
            + "/projects/"
            + project
            + "/archives?again="
            + again
            + parameter("plan", plan)
            + parameter("tag", tag),
        ArchiveRun.class);
  }

  /** Newest first. */
  public List<ArchiveJob> list(@Nullable ProjectName project, int limit) {
    return api.list(
        API + "/archives?limit=" + limit + parameter("project", project), ArchiveJob.class);
  }

  public ArchiveJob get(UUID id) {
    return api.get(API + "/archives/" + id, ArchiveJob.class);
  }

  public ArchiveJob cancel(UUID id) {
    return api.trigger(API + "/archives/" + id + "/cancel", ArchiveJob.class);
  }

  public ArchiveRun retry(UUID id) {
    return api.trigger(API + "/archives/" + id + "/retry", ArchiveRun.class);
  }

  public List<FileOnDisc> find(ProjectName project, ProjectPath path, int limit) {
    return api.list(
        API + "/projects/" + project + "/discs?limit=" + limit + parameter("path", path),
        FileOnDisc.class);
  }

  /** All of them, newest first. */
  public List<Disc> discs() {
    String first = API + "/discs?limit=" + Limits.PAGE;
    List<Disc> all = new ArrayList<>();
    for (List<Disc> page = api.list(first, Disc.class);
        !page.isEmpty();
        page = api.list(first + parameter("before", page.getLast().name()), Disc.class)) {
      all.addAll(page);
    }
    return all;
  }

  public Disc disc(String name) {
    return api.get(discRoute(name), Disc.class);
  }

  public Disc adopt(FoundImage found) {
    return api.post(API + "/discs", found, Disc.class);
  }

  public Disc verify(String name) {
    return api.trigger(discRoute(name) + "/verify", Disc.class);
  }

  public Disc shelve(String name, String shelf) {
    return api.post(discRoute(name) + "/shelf", new Disc.Shelf(shelf), Disc.class);
  }

  public Disc markLost(String name) {
    return api.trigger(discRoute(name) + "/lost", Disc.class);
  }

  public Disc retire(String name) {
    return api.trigger(discRoute(name) + "/retire", Disc.class);
  }

  public List<Agent> agents() {
    return api.listAll(API + "/agents", Agent.class, Agent::name);
  }

  public void eject(String agent) {
    api.trigger(agentRoute(agent) + "/eject", Agent.class);
  }

  public void forget(String agent) {
    api.delete(agentRoute(agent));
  }

  private static String plan(String name) {
    Plan.requireName(name);
    return API + "/plans/" + name;
  }

  private static String discRoute(String name) {
    Disc.requireName(name);
    return API + "/discs/" + name;
  }

  private static String agentRoute(String name) {
    Claim.requireAgentName(name);
    return API + "/agents/" + name;
  }

  private static String parameter(String name, @Nullable Object value) {
    return value == null ? "" : "&" + name + "=" + HttpApi.encode(value);
  }
}
