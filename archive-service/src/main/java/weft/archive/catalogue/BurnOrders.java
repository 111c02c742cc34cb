package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Image;
import weft.protocol.archive.Layout;
import weft.protocol.archive.Plan;
import weft.protocol.archive.Volume;
import weft.protocol.events.BurnEvent;
import weft.protocol.events.Event;
import weft.service.database.Database;
import weft.service.events.Outbox;

/**
 * Hands attempts to agents, and takes their results. Each change is one transaction, and is safe to
 * repeat.
 */
@Singleton
public final class BurnOrders {
  private final Database database;
  private final List<Runnable> afterResult = new CopyOnWriteArrayList<>();

  public BurnOrders(Database database) {
    this.database = database;
  }

  /** Oldest first. */
  public List<BurnOrder> offers(String agent) {
    return database.read(
        sql ->
            open(sql).stream()
                .filter(id -> mayTake(sql, id, agent))
                .map(id -> order(sql, id))
                .toList());
  }

  /** The attempts that wait for an agent, with nothing else in their way. */
  public List<AttemptId> open() {
    return database.read(BurnOrders::open);
  }

  public boolean mayTake(AttemptId id, String agent) {
    return database.read(sql -> mayTake(sql, id, agent));
  }

  public List<BurnOrder> claimedBy(String agent) {
    return database.read(
        sql ->
            sql
                .select(
                    "select * from attempt where agent = ? and result is null order by claimed",
                    agent)
                .map((row, _) -> idIn(row))
                .list()
                .stream()
                .map(id -> order(sql, id))
                .toList());
  }

  public boolean isAtWorkOn(UUID job, String agent) {
    return database.read(
        sql ->
            sql.select(
                    "select 1 from attempt where job = ? and agent = ? and result is null",
                    job,
                    agent)
                .mapTo(Integer.class)
                .findFirst()
                .isPresent());
  }

  /** Empty unless the archive is pending, or the agent is still at work on it. */
  public List<BurnOrder.Source> sourcesOpenTo(UUID job, String agent) {
    boolean atWork = isAtWorkOn(job, agent);
    return database.read(
        sql ->
            atWork || Catalogue.job(sql, job).filter(found -> found.state().isPending()).isPresent()
                ? sources(sql, job)
                : List.of());
  }

  /** False if the attempt is not open, and not this agent's either. */
  public boolean claim(Claim claim) {
    AttemptId id = claim.attempt();
    return database.write(
        sql -> {
          Slots.lock(sql, id.job());
          if (open(sql).contains(id) && mayTake(sql, id, claim.agent())) {
            Slots.start(sql, id, claim.agent());
          }
          return Slots.isRunning(sql, id, claim.agent());
        });
  }

  /** The first layout stands, so that all copies are alike. */
  public void layOut(UUID id, Layout layout) {
    Map<ProjectName, Manifests.Summary> manifests = new HashMap<>();
    // A layout that comes again finds its manifests in use, or deleted.
    if (database
        .read(sql -> Catalogue.job(sql, id))
        .filter(job -> job.volumes().isEmpty())
        .isPresent()) {
      layout
          .projects()
          .forEach(
              project ->
                  manifests.put(
                      project.name(),
                      new Manifests(database).summarise(project.manifest(), project.name())));
    }
    database.update(
        sql -> {
          ArchiveJob job = Slots.lock(sql, id);
          if (!job.volumes().isEmpty()) {
            layout.projects().forEach(project -> Manifests.deleteIfUnused(sql, project.manifest()));
            return;
          }
          if (layout.volumes().isEmpty()
              || !layout.projects().stream()
                  .map(Layout.Files::name)
                  .collect(Collectors.toSet())
                  .equals(
                      sources(sql, id).stream()
                          .map(BurnOrder.Source::name)
                          .collect(Collectors.toSet()))) {
            throw Problem.Kind.INVALID.because(
                "a layout needs a volume, and the files of each project of its archive");
          }
          Plan plan = planOf(sql, id);
          for (int number = 1; number <= layout.volumes().size(); number++) {
            Manifests.addVolume(sql, id, number, layout.volumes().get(number - 1));
            for (int copy = plan.remote() ? AttemptId.REMOTE : 1; copy <= plan.copies(); copy++) {
              Slots.open(sql, id, number, copy);
            }
          }
          manifests.forEach((project, manifest) -> Manifests.attach(sql, id, project, manifest));
          if (plan.remote()) {
            Slots.announce(sql, id);
          }
        });
  }

  public void record(AttemptId id, String agent, BurnResult result) {
    database.update(
        sql -> {
          if (Catalogue.job(sql, id.job()).isEmpty()) {
            return;
          }
          Slots.lock(sql, id.job());
          if (!Slots.finish(sql, id, agent, result)) {
            return;
          }
          if (result.written() != null) {
            DiscRows.written(
                sql,
                result.written(),
                result.verified(),
                result.finished(),
                planOf(sql, id.job()),
                id.copy(),
                agent);
          }
          Outbox.add(sql, new BurnEvent(Event.VERSION, id, agent, null, result));
          // An agent may have waited for this result: before a parity disc, or before it appends
          // again.
          open(sql).stream().findFirst().ifPresent(next -> Slots.announce(sql, next.job()));
        });
    afterResult.forEach(Runnable::run);
  }

  public void afterEachResult(Runnable listener) {
    afterResult.add(listener);
  }

  /**
   * After three coasters a copy's other discs wait too, and a parity disc waits for the discs that
   * it covers.
   */
  private static List<AttemptId> open(Handle sql) {
    return sql.select(
            """
        select s.* from slot s join job on job.id = s.job
        left join volume v on v.job = s.job and v.number = s.volume
        where s.state = 'OPEN' and job.state in ('QUEUED', 'BURNING', 'FAILED')
        and not exists (select 1 from slot o where o.job = s.job and o.copy_number = s.copy_number
          and (o.state = 'FAILED' or (v.parity and o.volume <> s.volume and o.state <> 'VERIFIED')))
        order by job.serial, job.created, s.copy_number, s.volume""")
        .map((row, _) -> idIn(row))
        .list();
  }

  /** An agent takes another copy of a volume only once every known agent has as many. */
  private static boolean mayTake(Handle sql, AttemptId id, String agent) {
    if (id.copy() == AttemptId.REMOTE) {
      return true;
    }
    List<String> holders =
        Catalogue.attempts(sql, id.job()).stream()
            .filter(
                other ->
                    other.volume() == id.volume()
                        && other.copy() != AttemptId.REMOTE
                        && (other.result() == null || other.result().verified()))
            .map(ArchiveJob.Attempt::agent)
            .toList();
    return sql.select("select name from agent").mapTo(String.class).list().stream()
        .allMatch(
            other ->
                Collections.frequency(holders, other) >= Collections.frequency(holders, agent));
  }

  private static BurnOrder order(Handle sql, AttemptId id) {
    ArchiveJob job = Catalogue.job(sql, id.job()).orElseThrow();
    Plan plan = planOf(sql, id.job());
    List<BurnOrder.Source> projects = sources(sql, id.job());
    List<String> burned =
        job.attempts().stream()
            .filter(attempt -> attempt.copy() == id.copy())
            .map(ArchiveJob.Attempt::result)
            .flatMap(
                result ->
                    result != null && result.verified()
                        ? Stream.ofNullable(result.written())
                        : Stream.empty())
            .map(written -> written.image().volumeSha256())
            .toList();
    List<String> own = job.volumes().stream().map(Volume::name).toList();
    // Two volumes of one set on one disc would be lost together.
    List<Disc> appendable =
        !plan.append() || job.tag() != null
            ? List.of()
            : DiscRows.select(
                    sql,
                    "appendable and retired is null and health = 'GOOD' and plan = ? and copy_number = ? order by written desc",
                    plan.name(),
                    id.copy())
                .stream()
                .filter(disc -> disc.images().stream().map(Image::volume).noneMatch(own::contains))
                .toList();
    return new BurnOrder(
        id,
        job.created(),
        plan,
        job.tag(),
        projects,
        job.volumes(),
        burned,
        appendable,
        Covers.of(sql, id.job()));
  }

  private static List<BurnOrder.Source> sources(Handle sql, UUID job) {
    return sql.select(
            "select project, changeset, digest, snapshot, base from job_project where job = ? order by project",
            job)
        .map(
            (row, _) ->
                new BurnOrder.Source(
                    new ProjectName(row.getString("project")),
                    row.getLong("changeset"),
                    row.getString("digest"),
                    Database.uuid(row, "snapshot"),
                    row.getString("base") == null ? null : Database.uuid(row, "base")))
        .list();
  }

  private static Plan planOf(Handle sql, UUID job) {
    return Json.parse(
        sql.select("select settings from job where id = ?", job).mapTo(String.class).one(),
        Plan.class);
  }

  private static AttemptId idIn(ResultSet row) throws SQLException {
    return new AttemptId(
        Database.uuid(row, "job"),
        row.getInt("volume"),
        row.getInt("copy_number"),
        row.getInt("attempt"));
  }
}
