package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Plan;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.service.database.Database;

/** Queues archives, and lets an operator stop and restart them. Each change is one transaction. */
@Singleton
public final class Jobs {
  private final Database database;

  /**
   * What is asked for. With {@code fresh}, it is full, and a verified archive of the same state
   * does not count.
   */
  public record Request(
      Plan plan, ArchiveJob.Trigger trigger, @Nullable String tag, boolean fresh) {
    /** Whether this archive makes a new one needless, if it is the newest of its kind. */
    private boolean isMetBy(ArchivedProject holding, String digest, @Nullable String omissions) {
      return (holding.omissions() == null || holding.omissions().equals(omissions))
          && (tag != null || holding.digest().equals(digest))
          && holding.plan().encryptsTo().equals(plan.encryptsTo())
          && (!fresh || (holding.state().isPending() && holding.depth() == 0));
    }

    private boolean isOfKind(ArchivedProject holding) {
      return (holding.state().isPending() || holding.state() == State.VERIFIED)
          && Objects.equals(tag, holding.tag())
          && (tag != null || (holding.plan().name().equals(plan.name()) && !holding.renamed()));
    }
  }

  public Jobs(Database database) {
    this.database = database;
  }

  /**
   * The archive that has met the request for this state of the project, or is about to, with no
   * file left out.
   */
  public Optional<UUID> standing(Request request, Project head) {
    return database.read(sql -> standing(sql, request, head.name(), head.digest(), null));
  }

  /** The projects of the plan's archives that a new one would take the place of. */
  public Set<ProjectName> waitingIn(Plan plan) {
    return database.read(
        sql ->
            replaceable(sql, plan).stream()
                .map(ArchivedProject::project)
                .collect(Collectors.toSet()));
  }

  /** Queues one archive of these snapshots, unless each has one that stands. */
  public ArchiveRun queue(Request request, List<Snapshot> snapshots, @Nullable Instant nextRun) {
    return database.write(
        sql -> {
          long serial = nextSerial(sql);
          List<Optional<UUID>> standing =
              snapshots.stream()
                  .map(
                      snapshot ->
                          standing(
                              sql,
                              request,
                              snapshot.project(),
                              snapshot.digest(),
                              snapshot.omissions()))
                  .toList();
          if (standing.stream().allMatch(Optional::isPresent)) {
            return new ArchiveRun(
                false, Catalogue.job(sql, standing.getFirst().orElseThrow()).orElseThrow());
          }
          if (request.tag == null) {
            supersede(
                sql,
                request.plan,
                snapshots.stream().map(Snapshot::project).collect(Collectors.toSet()));
          }
          UUID id = UUID.randomUUID();
          sql.execute(
              "insert into job (id, serial, created, plan, settings, tag, started_by, state) values (?, ?, ?, ?, ?, ?, ?, ?)",
              id,
              serial,
              Instant.now(),
              request.plan.name(),
              Json.write(Destinations.read(sql).complete(request.plan)),
              request.tag,
              request.trigger,
              State.QUEUED);
          Covers.add(sql, id, request.plan, nextRun);
          VolumeCopies volumeCopies = VolumeCopies.read(sql);
          for (Snapshot snapshot : snapshots) {
            Optional<ArchivedProject> base =
                baseFor(sql, request, snapshot.project(), volumeCopies);
            sql.execute(
                "insert into job_project (job, project, changeset, digest, snapshot, base, depth, volumes, omissions) values (?, ?, ?, ?, ?, ?, ?, '', ?)",
                id,
                snapshot.project(),
                snapshot.changeset(),
                snapshot.digest(),
                snapshot.id(),
                base.map(earlier -> earlier.job().toString()).orElse(null),
                base.map(earlier -> earlier.depth() + 1).orElse(0),
                snapshot.omissions());
          }
          for (int copy = 1; copy <= request.plan.copies(); copy++) {
            Slots.open(sql, id, 1, copy);
          }
          return new ArchiveRun(true, Slots.announce(sql, id));
        });
  }

  /** Each disc that failed gets three more attempts, as does one that a silent agent holds. */
  public ArchiveRun retry(UUID id, Predicate<String> isSilent) {
    return database.write(
        sql -> {
          ArchiveJob job = Slots.lock(sql, id);
          if (!job.state().isPending()) {
            throw Problem.Kind.CONFLICT.because(
                "archive "
                    + id
                    + " is "
                    + job.state().name().toLowerCase(Locale.ROOT)
                    + ", so nothing of it can be tried again",
                ServerReason.ARCHIVE_ENDED);
          }
          boolean reopened = false;
          for (ArchiveJob.Attempt attempt : job.attempts()) {
            if (attempt.result() == null && isSilent.test(attempt.agent())) {
              reopened |=
                  Slots.finish(
                      sql,
                      new AttemptId(id, attempt.volume(), attempt.copy(), attempt.attempt()),
                      attempt.agent(),
                      new BurnResult(
                          false,
                          Instant.now(),
                          "an operator gave it up while the agent was silent",
                          null));
            }
          }
          reopened |= Slots.reopenFailed(sql, id);
          return new ArchiveRun(reopened, reopened ? Slots.announce(sql, id) : job);
        });
  }

  /** A disc that is being written is finished, and no other is begun. */
  public ArchiveJob cancel(UUID id) {
    return database.write(
        sql -> {
          State state = Slots.lock(sql, id).state();
          if (!state.isPending() && state != State.CANCELLED) {
            throw Problem.Kind.CONFLICT.because(
                "archive "
                    + id
                    + " is "
                    + state.name().toLowerCase(Locale.ROOT)
                    + ", so there is nothing to cancel");
          }
          sql.execute("update job set state = ? where id = ?", State.CANCELLED, id);
          return Catalogue.job(sql, id).orElseThrow();
        });
  }

  /** An archive that is under way keeps the name that its agent knows. */
  public void rename(ProjectName project, ProjectName to) {
    database.update(
        sql -> {
          holdQueue(sql);
          sql.execute(
              "update job_project set project = ?, renamed = true where project = ? and job not in (select id from job where state in (?, ?, ?)) and job not in (select job from job_project where project = ?)",
              to,
              project,
              State.QUEUED,
              State.BURNING,
              State.FAILED,
              to);
        });
  }

  /** Gives up an archive that no agent is at work on. Returns whether it did. */
  public boolean withdraw(UUID id) {
    return database.write(sql -> withdraw(sql, id));
  }

  private static boolean withdraw(Handle sql, UUID id) {
    return sql.execute(
            "update job set state = ? where id = ? and state in (?, ?)",
            State.SUPERSEDED,
            id,
            State.QUEUED,
            State.FAILED)
        == 1;
  }

  /**
   * No archive is queued until the transaction ends, so none can take a disc as its base meanwhile.
   */
  static void holdQueue(Handle sql) {
    sql.execute("update job_clock set last_created = last_created");
  }

  /**
   * Also what requests queue on. It keeps up with the clock, since adopted archives go by their
   * dates.
   */
  private static long nextSerial(Handle sql) {
    long last =
        sql.select("update job_clock set last_created = last_created + 1 returning last_created")
            .mapTo(Long.class)
            .one();
    long next = Math.max(last, System.currentTimeMillis());
    sql.execute("update job_clock set last_created = ?", next);
    return next;
  }

  private static Optional<UUID> standing(
      Handle sql, Request request, ProjectName project, String digest, @Nullable String omissions) {
    return ArchivedProject.newest(sql, project, request::isOfKind)
        .filter(
            holding ->
                request.isMetBy(holding, digest, omissions)
                    && (holding.state().isPending()
                        || Destinations.read(sql)
                            .haveWhole(holding, request.plan, VolumeCopies.read(sql))))
        .map(ArchivedProject::job);
  }

  /** Its chain must give all that the plan promises now. */
  private static Optional<ArchivedProject> baseFor(
      Handle sql, Request request, ProjectName project, VolumeCopies volumeCopies) {
    Plan plan = request.plan;
    if (request.fresh || request.tag != null || plan.fullEvery() == 1) {
      return Optional.empty();
    }
    return ArchivedProject.newest(
            sql, project, holding -> holding.state() == State.VERIFIED && request.isOfKind(holding))
        .filter(
            base ->
                volumeCopies.isSound(base)
                    && base.depth() + 1 < plan.fullEvery()
                    && base.trigger() != ArchiveJob.Trigger.FOUND)
        .filter(
            base ->
                base.listed()
                    && base.plan().encryptsTo().equals(plan.encryptsTo())
                    && base.plan().copies() >= plan.copies()
                    && Destinations.read(sql).haveWhole(base, plan, volumeCopies)
                    && (base.plan().parityDisc() || !plan.parityDisc()));
  }

  /**
   * A set that is partly burned is finished, or a large one might never be. One that has all its
   * discs waits only for a remote store, which may be away for long.
   */
  private static List<ArchivedProject> replaceable(Handle sql, Plan plan) {
    return ArchivedProject.select(
            sql,
            "plan = ? and tag is null and (state = ? or (state = ? and (select count(distinct slot.state) from slot where slot.job = job.id and slot.copy_number > 0) = 1))",
            plan.name(),
            State.FAILED,
            State.QUEUED)
        .list();
  }

  private static void supersede(Handle sql, Plan plan, Set<ProjectName> projects) {
    replaceable(sql, plan).stream()
        .collect(Collectors.groupingBy(ArchivedProject::job))
        .forEach(
            (job, members) -> {
              if (members.stream().map(ArchivedProject::project).allMatch(projects::contains)) {
                withdraw(sql, job);
              }
            });
  }
}
