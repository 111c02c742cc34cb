package weft.archive.plan;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import weft.archive.Histories;
import weft.archive.catalogue.Catalogue;
import weft.archive.catalogue.Jobs;
import weft.archive.changelog.Changelog;
import weft.protocol.ProjectName;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.ArchiveJob.Trigger;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;

/** The one path to an archive, for the schedule and for operators. */
@Singleton
final class Archiver {
  /** A snapshot that still has no job after this long lost it in a crash. */
  private static final Duration ORPHANED = Duration.ofHours(1);

  private final Histories histories;
  private final Changelog changelog;
  private final Catalogue catalogue;
  private final Jobs jobs;

  Archiver(Histories histories, Changelog changelog, Catalogue catalogue, Jobs jobs) {
    this.histories = histories;
    this.changelog = changelog;
    this.catalogue = catalogue;
    this.jobs = jobs;
  }

  /** Archives a project if it has changed. With {@code again}, a verified disc does not count. */
  ArchiveRun run(ProjectName project, Trigger trigger, boolean again) {
    Predicate<ArchiveJob> stands = job -> !(again && job.state() == State.VERIFIED);
    Optional<ArchiveJob> current = catalogue.current(histories.project(project)).filter(stands);
    if (current.isPresent()) {
      ArchiveJob job = current.get();
      return job.state() == State.FAILED && trigger == Trigger.OPERATOR
          ? jobs.reopen(job.id())
          : new ArchiveRun(false, job);
    }
    Snapshot.Summary snapshot = histories.makeSnapshot(UUID.randomUUID(), project);
    changelog.catchUp(project);
    return jobs.queue(snapshot, trigger, stands);
  }

  /** One project's failure does not keep the others from their discs; it is thrown at the end. */
  void runAll() {
    RuntimeException failure = null;
    for (Project project : histories.projects()) {
      try {
        run(project.name(), Trigger.SCHEDULE, false);
      } catch (RuntimeException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  /** Lets history-service collect the objects that no burn will ask for any more. */
  void releaseSnapshots(Instant now) {
    for (Snapshot.Summary snapshot : histories.snapshots()) {
      boolean done =
          catalogue
              .job(snapshot.id())
              .map(job -> job.state() == State.VERIFIED || job.state() == State.SUPERSEDED)
              .orElseGet(() -> snapshot.made().plus(ORPHANED).isBefore(now));
      if (done) {
        histories.releaseSnapshot(snapshot.id());
      }
    }
  }
}
