package weft.archive.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import weft.archive.FakeHistories;
import weft.archive.catalogue.Agents;
import weft.archive.catalogue.Catalogue;
import weft.archive.catalogue.Discs;
import weft.archive.catalogue.Jobs;
import weft.archive.catalogue.Orders;
import weft.archive.changelog.Changelog;
import weft.archive.changelog.ChangelogStore;
import weft.protocol.Json;
import weft.protocol.ProjectName;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Image;
import weft.protocol.archive.Layout;
import weft.protocol.archive.Plan;
import weft.protocol.archive.Recorder;
import weft.protocol.archive.StoredFile;
import weft.protocol.archive.Volume;
import weft.protocol.events.AgentHeartbeat;
import weft.protocol.events.Event;
import weft.service.database.Database;
import weft.testing.servers.Engine;

/** Archive-service without its routes, and agents that burn nothing but say that they do. */
public final class Office {
  public static final ProjectName APP = new ProjectName("app");

  public final FakeHistories histories = new FakeHistories();
  public final Database database;
  public final Catalogue catalogue;
  public final Jobs jobs;
  public final Orders orders;
  public final Discs discs;
  public final Agents agents;
  public final Plans plans;
  final Archiver archiver;

  public Office(Engine engine, Path scratch) {
    database = Database.open(engine.newDatabase(scratch));
    catalogue = new Catalogue(database);
    jobs = new Jobs(database);
    orders = new Orders(database);
    discs = new Discs(database);
    agents = new Agents(database);
    plans = new Plans(database, "0 2 * * *", Optional.of("UTC"));
    archiver =
        new Archiver(
            histories,
            new Changelog(new ChangelogStore(database), histories),
            catalogue,
            jobs,
            plans);
    histories.checkIn(APP, "first");
  }

  /** Saves a plan that differs from the usual one in these fields. */
  public Plan plan(String name, Map<String, Object> fields) {
    Map<Object, Object> all =
        new HashMap<>((Map<?, ?>) Json.parse(Json.write(Plan.usual(name)), Map.class));
    all.putAll(fields);
    Plan plan = Json.parse(Json.write(all), Plan.class);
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
    archiver.renew(discs.review(plans.byName(), now).toRenew());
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
                                        new StoredFile(
                                            "projects/" + project.name() + "/SCCS/s." + volume,
                                            "0".repeat(64),
                                            1,
                                            false,
                                            volume,
                                            0))
                                .toList()))
                .toList()));
  }

  /** Claims the agent's first offer, reports it, and returns the disc's name. */
  public String burn(String agent, boolean verified) {
    layOut(orders.offers(agent).getFirst(), "1");
    BurnOrder order = orders.offers(agent).getFirst();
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
                true,
                "a.iso",
                order.appends(),
                new Image(
                    order.volume().name(),
                    0,
                    400,
                    "digest",
                    "volume " + order.attempt().volume()))));
    return disc;
  }

  public void heartbeat(String agent, Instant time, String need) {
    agents.record(
        new AgentHeartbeat(
            Event.VERSION,
            agent,
            time,
            new Recorder("/dev/sg0", "model", false, "no disc", need),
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
    return catalogue.page(null, null, 1).getFirst();
  }
}
