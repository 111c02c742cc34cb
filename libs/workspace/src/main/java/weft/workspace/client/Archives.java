package weft.workspace.client;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.client.ArchiveClient;
import weft.client.Pages;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.ProblemException;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.Disc;
import weft.protocol.archive.FileOnDisc;
import weft.protocol.archive.FoundImage;
import weft.protocol.archive.Healing;
import weft.protocol.archive.KeyChallenge;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Plan;

/**
 * A server's plans, archives, discs and agents. Every call may throw a {@link ProblemException}.
 */
public final class Archives {
  private final ArchiveClient api;

  Archives(ArchiveClient api) {
    this.api = api;
  }

  public Overview overview() {
    return api.overview();
  }

  public List<Plan> plans() {
    return Pages.all(Plan::name, api::plans);
  }

  public Plan save(Plan plan) {
    return api.savePlan(plan);
  }

  public void removePlan(String name) {
    api.removePlan(name);
  }

  public List<ArchiveJob> runPlan(String name) {
    return api.runPlan(name).archives();
  }

  public ArchiveRun run(
      ProjectName project, @Nullable String plan, @Nullable RefName tag, boolean again) {
    return api.runArchive(project, plan, tag, again);
  }

  /** Newest first. */
  public List<ArchiveJob> list(@Nullable ProjectName project, int limit) {
    return api.archives(project, null, limit);
  }

  public ArchiveJob get(UUID id) {
    return api.archive(id);
  }

  public ArchiveJob cancel(UUID id) {
    return api.cancelArchive(id);
  }

  public ArchiveRun retry(UUID id) {
    return api.retryArchive(id);
  }

  public List<FileOnDisc> find(ProjectName project, ProjectPath path, int limit) {
    return api.discsHolding(project, path, null, limit);
  }

  /** All of them, newest first. */
  public List<Disc> discs() {
    return Pages.all(Disc::name, api::discs);
  }

  public Disc disc(String name) {
    return api.disc(name);
  }

  /** Returns the id by which a {@link FoundImage} names it. */
  public UUID addManifest(Stream<ManifestEntry> entries) {
    return api.addManifest(entries).id();
  }

  public Disc adopt(FoundImage found) {
    return api.adoptDisc(found);
  }

  public Disc verify(String name) {
    return api.verifyDisc(name);
  }

  public Disc shelve(String name, String shelf) {
    return api.shelveDisc(name, new Disc.Shelf(shelf));
  }

  public Disc markLost(String name) {
    return api.markDiscLost(name);
  }

  public Disc retire(String name) {
    return api.retireDisc(name);
  }

  public KeyChallenge challenge(String plan) {
    return api.keyChallenge(plan);
  }

  public void prove(String plan, KeyChallenge.Answer answer) {
    api.proveKey(plan, answer);
  }

  public Healing healing(ProjectName project) {
    return api.healing(project);
  }

  public List<Disc> purgedCopies(ProjectName project) {
    return Pages.all(Disc::name, (after, limit) -> api.purgedCopies(project, after, limit));
  }

  public void recordDestroyed(String copy) {
    api.recordDestroyed(copy);
  }

  public List<Agent> agents() {
    return Pages.all(Agent::name, api::agents);
  }

  public void eject(String agent) {
    api.eject(agent);
  }

  public void forget(String agent) {
    api.forgetAgent(agent);
  }
}
