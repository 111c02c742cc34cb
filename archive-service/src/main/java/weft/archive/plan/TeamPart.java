package weft.archive.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import weft.archive.catalogue.Agents;
import weft.archive.catalogue.Catalogue;
import weft.archive.catalogue.Discs;
import weft.archive.catalogue.VolumeCopies;
import weft.files.Sha256;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.Scope;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Plan;
import weft.protocol.archive.TeamAccounts;
import weft.protocol.archive.TeamState;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.protocol.operations.BackupPart;
import weft.service.Peers;
import weft.service.database.Database;
import weft.service.http.Spool;
import weft.service.store.Dump;

/** Collects the team's part from the services. The gateway sends its share by itself. */
@Singleton
final class TeamPart implements Team {
  private static final Logger LOG = Logger.getLogger(TeamPart.class);

  /** What is secret, or is rebuilt, or belongs to this one deployment. */
  private static final Set<String> LEFT_OUT =
      Set.of(
          "job_key",
          "team_accounts",
          "agent",
          "alarm",
          "manifest_piece",
          "changelog_head",
          "changelog_entry",
          "changelog_files");

  private static final Dump.Selection CATALOGUE =
      new Dump.Selection(
          table ->
              LEFT_OUT.contains(table)
                  ? "false"
                  : table.equals("attempt") ? "result is not null" : "true",
          Map.of(
              "job.state",
                  "case when state in ('QUEUED', 'BURNING', 'FAILED') then 'SUPERSEDED' else state end",
              "job_project.manifest", "null",
              // A schedule that is far ahead starts again from now, so no plan runs amid a
              // recovery.
              "plan.done_until", "253370764800000"));

  private final Database database;
  private final Peers peers;
  private final Plans plans;
  private final Catalogue catalogue;
  private final Discs discs;
  private final Agents agents;

  TeamPart(
      Database database,
      Peers peers,
      Plans plans,
      Catalogue catalogue,
      Discs discs,
      Agents agents) {
    this.database = database;
    this.peers = peers;
    this.plans = plans;
    this.catalogue = catalogue;
    this.discs = discs;
    this.agents = agents;
  }

  void save(TeamAccounts accounts) {
    String json = Json.write(accounts);
    if (!stored().equals(Optional.of(json))) {
      database.update(sql -> sql.execute("update team_accounts set accounts = ?", json));
    }
  }

  private Optional<String> stored() {
    return database.read(
        sql ->
            sql.select("select accounts from team_accounts where accounts is not null")
                .mapTo(String.class)
                .findOne());
  }

  /** The catalogue does not count, or each archive would be the reason for another. */
  @Override
  public Optional<Project> head(Plan plan) {
    Optional<String> accounts = stored();
    List<Project> projects = peers.history().allProjects();
    if (accounts.isEmpty() || projects.isEmpty()) {
      return Optional.empty();
    }
    Scope scope = scopeOf(plan, projects);
    try (Payload locks = peers.locks().teamLocks(true, scope)) {
      String all =
          accounts.get()
              + Json.write(List.copyOf(plans.byName().values()))
              + projects.stream().map(Project::name).toList()
              + Sha256.copy(locks.stream(), OutputStream.nullOutputStream())
              + peers.history().stashDigest(scope).digest();
      return Optional.of(
          new Project(
              ProjectName.TEAM,
              1 + catalogue.highestChangeset(ProjectName.TEAM),
              Sha256.of(all.getBytes(UTF_8))));
    } catch (ProblemException | IOException e) {
      LOG.warnf("plan %s goes on without the team's part: %s", plan.name(), e.getMessage());
      return Optional.empty();
    }
  }

  @Override
  public Snapshot snapshot(Plan plan, Set<ProjectName> along) {
    Project head =
        head(plan)
            .orElseThrow(
                () ->
                    Problem.Kind.UNAVAILABLE.because(
                        "the team's part cannot be had just now",
                        "check that every service is running"));
    TeamAccounts accounts = Json.parse(stored().orElseThrow(), TeamAccounts.class);
    List<Project> projects = peers.history().allProjects();
    Scope scope = scopeOf(plan, projects);
    try (Payload reply = peers.locks().teamLocks(false, scope);
        Spool locks = Spool.of(reply);
        Dump tables = Dump.of(database, CATALOGUE)) {
      byte[] state = Json.write(state(projects, along, accounts)).getBytes(UTF_8);
      return peers
          .history()
          .withTimeout(Duration.ofHours(6))
          .makeTeamSnapshot(
              UUID.randomUUID(),
              head.changeset(),
              head.digest(),
              Payload.writtenBy(
                  out -> {
                    BundleWriter bundle = new BundleWriter(out);
                    add(bundle, TeamState.FILE, state);
                    add(
                        bundle,
                        TeamState.fileOf(BackupPart.ACCOUNTS),
                        accounts.tables().getBytes(UTF_8));
                    bundle.add(
                        TeamState.fileOf(BackupPart.LOCKS),
                        locks.size(),
                        false,
                        file -> locks.read().transferTo(file));
                    tables.addTo(bundle, TeamState.fileOf(BackupPart.ARCHIVES));
                    for (Project project : projects) {
                      if (scope.includes(project.name())) {
                        add(bundle, TeamState.stashesOf(project.name()) + "wanted", new byte[0]);
                      }
                    }
                    bundle.finish();
                  }));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void add(BundleWriter bundle, String name, byte[] bytes) throws IOException {
    bundle.add(name, bytes.length, false, out -> out.write(bytes));
  }

  /** A plan that does not encrypt gets no lock or stash of a project whose own plans all do. */
  private Scope scopeOf(Plan plan, List<Project> projects) {
    Collection<Plan> all = plans.byName().values();
    List<ProjectName> open =
        projects.stream()
            .map(Project::name)
            .filter(
                name ->
                    plan.encrypts() || !Plan.covering(name, all).stream().allMatch(Plan::encrypts))
            .toList();
    return open.size() == projects.size() ? Scope.ALL : new Scope(open);
  }

  private TeamState state(List<Project> projects, Set<ProjectName> along, TeamAccounts accounts) {
    VolumeCopies copies = discs.volumeCopies();
    return new TeamState(
        TeamState.VERSION,
        projects.stream()
            .map(
                project ->
                    new TeamState.Entry(
                        project.name(),
                        project.changeset(),
                        project.digest(),
                        along.contains(project.name())
                            ? List.of()
                            : catalogue
                                .newest(project.name(), copies::isWhole)
                                .map(Catalogue::volumesToRead)
                                .orElse(List.of())))
            .toList(),
        catalogue.renamed(),
        Stream.concat(
                agents.list(Instant.now()).stream().map(TeamPart::describe),
                accounts.settings().stream())
            .toList());
  }

  private static String describe(Agent agent) {
    return "the agent "
        + agent.name()
        + ", with the recorder "
        + agent.recorder().device()
        + (agent.store() == null ? "" : " and its remote store");
  }
}
