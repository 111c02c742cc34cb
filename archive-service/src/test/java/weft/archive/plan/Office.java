package weft.archive.plan;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import weft.archive.FakeHistories;
import weft.archive.catalogue.Agents;
import weft.archive.catalogue.BurnOrders;
import weft.archive.catalogue.Catalogue;
import weft.archive.catalogue.Covers;
import weft.archive.catalogue.Discs;
import weft.archive.catalogue.Healings;
import weft.archive.catalogue.Jobs;
import weft.archive.catalogue.KeptImages;
import weft.archive.catalogue.Manifests;
import weft.archive.catalogue.PurgedCopies;
import weft.archive.catalogue.Retention;
import weft.archive.changelog.Changelog;
import weft.archive.changelog.ChangelogStore;
import weft.archive.watch.OverviewBuilder;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.Scope;
import weft.protocol.archive.AgentStatus;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Image;
import weft.protocol.archive.Layout;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Plan;
import weft.protocol.archive.Recorder;
import weft.protocol.archive.RemoteStore;
import weft.protocol.archive.Volume;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.service.database.Database;
import weft.testing.servers.Engine;

/** Archive-service without its routes, and agents that burn nothing but say that they do. */
public final class Office {
  public static final ProjectName APP = new ProjectName("app");

  public final FakeHistories histories = new FakeHistories();
  public final Database database;
  public final Catalogue catalogue;
  public final Jobs jobs;
  public final BurnOrders orders;
  public final Discs discs;
  public final Agents agents;
  public final Plans plans;
  public final KeptImages images;
  final Archiver archiver;

  /** What stands for the accounts, locks and stashes. Without it, archives have no team's part. */
  public String teamDigest;

  private final Team team =
      new Team() {
        @Override
        public Optional<Project> head(Plan plan) {
          return Optional.ofNullable(teamDigest)
              .map(
                  digest ->
                      new Project(
                          ProjectName.TEAM,
                          1 + catalogue.highestChangeset(ProjectName.TEAM),
                          digest));
        }

        @Override
        public Snapshot snapshot(Plan plan, Set<ProjectName> along) {
          Project head = head(plan).orElseThrow();
          return new Snapshot(
              UUID.randomUUID(),
              head.name(),
              head.changeset(),
              head.digest(),
              Instant.now(),
              null,
              false);
        }
      };

  /** What keeps the next discs: null for people, or {@link BurnResult.Written#LOADER}. */
  public String keeper;

  public Office(Engine engine, Path scratch) {
    database = Database.open(engine.newDatabase(scratch));
    catalogue = new Catalogue(database);
    jobs = new Jobs(database);
    orders = new BurnOrders(database);
    discs = new Discs(database);
    agents = new Agents(database);
    plans = new Plans(database, "0 2 * * *", Optional.of("UTC"));
    images = new KeptImages(database);
    archiver =
        new Archiver(
            histories,
            new Changelog(new ChangelogStore(database), histories),
            catalogue,
            jobs,
            plans,
            images,
            team);
    histories.checkIn(APP, "first");
  }

  /** Saves a plan that differs from the usual one in these fields. */
  public Plan plan(String name, Map<String, Object> fields) {
    ObjectMapper json = new ObjectMapper();
    Plan plan;
    try {
      ObjectNode all = (ObjectNode) json.readTree(Json.write(Plan.usual(name)));
      fields.forEach((field, value) -> all.set(field, json.valueToTree(value)));
      plan = Json.readRequest(new ByteArrayInputStream(json.writeValueAsBytes(all)), Plan.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    plans.save(plan, Instant.now());
    return plan;
  }

  public ArchiveRun run() {
    return archiver.run(APP, null, null, false);
  }

  public List<ArchiveJob> night() {
    return archiver.run(plans.require(Plan.DEFAULT), ArchiveJob.Trigger.SCHEDULE);
  }

  /** Checks in, archives and burns, and returns the disc's name. */
  public String nextDisc() {
    histories.checkIn(APP, "more");
    run();
    return burn("agent1", true);
  }

  /** Reviews the discs, and queues the fresh copies that this calls for. */
  public void review(Instant now) {
    Retention retention = discs.review(plans.byName(), now);
    archiver.pruneImages(now);
    archiver.renew(retention.toRenew());
  }

  /** How many scheduled runs a look at each of these times starts. */
  public int nightsUntil(Instant... times) {
    List<Plan> runs = new ArrayList<>();
    Stream.of(times).forEach(time -> plans.runDue(time, runs::add));
    return runs.size();
  }

  public void tendSnapshots() {
    archiver.tendSnapshots(Instant.now());
  }

  public Overview overview(Scope scope) {
    return new OverviewBuilder(
            histories,
            catalogue,
            discs,
            plans,
            agents,
            orders,
            new Covers(database),
            new Healings(database, histories),
            new PurgedCopies(database))
        .overview(scope, Instant.now());
  }

  /** As agent1 of the embedded stack. {@code store} is null without a remote one. */
  public void simulate(RemoteStore store) {
    keeper = BurnResult.Written.LOADER;
    agents.record(
        "agent1",
        new AgentStatus(
            new Recorder("sim-loader:discs", "model", true, "blank", null),
            store == null ? null : "s3://weft/",
            null,
            store,
            null,
            2),
        Instant.now());
  }

  /** Has agent1 make every copy that waits. Remote ones wait on while {@code store} is null. */
  public void finish(RemoteStore store) {
    while (orders.offers("agent1").stream()
        .anyMatch(order -> order.attempt().copy() != AttemptId.REMOTE)) {
      burn("agent1", true);
    }
    for (BurnOrder order : store == null ? List.<BurnOrder>of() : orders.offers("agent1")) {
      orders.claim(new Claim(order.attempt(), "agent1"));
      String volume = order.volume().name();
      orders.record(
          order.attempt(),
          "agent1",
          new BurnResult(
              true,
              Instant.now(),
              null,
              new BurnResult.Written(
                  volume + "r",
                  BurnResult.Written.REMOTE_COPY,
                  false,
                  "s3://weft/" + volume + ".iso",
                  false,
                  new Image(volume, 0, 400, "digest", ""),
                  store.id(),
                  store.nearby() != null)));
    }
  }

  private BurnOrder firstDiscFor(String agent) {
    return orders.offers(agent).stream()
        .filter(order -> order.attempt().copy() != AttemptId.REMOTE)
        .findFirst()
        .orElseThrow();
  }

  /** An increment keeps one file on each volume of its base. */
  public void layOut(BurnOrder order, String... numbers) {
    List<Volume> volumes =
        Stream.of(numbers)
            .map(
                number ->
                    new Volume(
                        "2027-%.8s-%s".formatted(order.attempt().job(), number),
                        400,
                        number.equals("P")))
            .toList();
    orders.layOut(
        order.attempt().job(),
        new Layout(
            volumes,
            order.projects().stream()
                .map(
                    project ->
                        new Layout.Files(
                            project.name(),
                            new Manifests(database)
                                .add(
                                    Stream.concat(
                                            volumes.stream()
                                                .filter(volume -> !volume.parity())
                                                .map(Volume::name),
                                            catalogue
                                                .newest(
                                                    project.name(),
                                                    holding -> holding.job().equals(project.base()))
                                                .stream()
                                                .flatMap(base -> base.volumes().stream()))
                                        .map(
                                            volume ->
                                                new ManifestEntry(
                                                    "projects/"
                                                        + project.name()
                                                        + "/SCCS/s."
                                                        + volume,
                                                    "0".repeat(64),
                                                    1,
                                                    false,
                                                    volume,
                                                    0)))))
                .toList()));
  }

  /** Claims the agent's first offer, reports it, and returns the disc's name. */
  public String burn(String agent, boolean verified) {
    layOut(firstDiscFor(agent), "1");
    BurnOrder order = firstDiscFor(agent);
    assertThat(orders.claim(new Claim(order.attempt(), agent))).isTrue();
    String disc =
        order.appendable().stream()
            .map(Disc::name)
            .findFirst()
            .orElse(order.volume().name() + order.attempt().copy());
    orders.record(
        order.attempt(),
        agent,
        new BurnResult(
            verified,
            Instant.now(),
            verified ? null : "sector 20 differs",
            new BurnResult.Written(
                disc,
                "DVD+R",
                keeper != null,
                disc + ".iso",
                order.appends(),
                new Image(
                    order.volume().name(), 0, 400, "digest", "volume " + order.attempt().volume()),
                keeper,
                false)));
    return disc;
  }

  public void heartbeat(String agent, Instant time, String need) {
    agents.record(
        agent,
        new AgentStatus(
            new Recorder("/dev/sg0", "model", false, "no disc", need),
            null,
            null,
            null,
            null,
            null),
        time);
  }

  public void read(String disc, String agent, int damaged, int lost) {
    discs.record(
        disc,
        new DiscReading(
            UUID.randomUUID(),
            Instant.now(),
            agent,
            "model at /dev/sg0",
            List.of(new DiscReading.Finding(disc, 400, damaged, lost, 50, "."))));
  }

  public ArchiveJob newest() {
    return catalogue.page(Scope.ALL, null, 1).getFirst();
  }
}
