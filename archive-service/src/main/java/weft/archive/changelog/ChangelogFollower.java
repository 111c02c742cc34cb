package weft.archive.changelog;

import static io.quarkus.scheduler.Scheduled.ConcurrentExecution.SKIP;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jboss.logging.Logger;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.events.ChangesetCommitted;
import weft.service.events.Backlog;
import weft.service.events.Inbox;

/** Moves the changelogs on: on each event, at start, and on a timer for events that never come. */
@Singleton
final class ChangelogFollower {
  private static final Logger LOG = Logger.getLogger(ChangelogFollower.class);

  private final Changelog changelog;

  private final Backlog<ProjectName> changed =
      new Backlog<>("extending the changelogs", projects -> projects.forEach(this::catchUp));

  ChangelogFollower(Changelog changelog) {
    this.changelog = changelog;
  }

  @Scheduled(
      identity = "following the changesets",
      every = "${weft.changelog.poll:1m}",
      concurrentExecution = SKIP)
  void catchUpAll() {
    changelog.catchUpAll();
  }

  @Incoming("changesets")
  @NonBlocking
  void onChangeset(String payload) {
    Inbox.take(payload, ChangesetCommitted.class, event -> changed.add(event.project()));
  }

  private void catchUp(ProjectName project) {
    try {
      changelog.catchUp(project);
    } catch (ProblemException e) {
      if (!e.is(Problem.Kind.NOT_FOUND)) {
        throw e;
      }
      LOG.warnf("passing over an event for %s, which history-service does not have", project);
    }
  }

  void start(@Observes StartupEvent event) {
    changed.start();
  }

  void stop(@Observes ShutdownEvent event) {
    changed.stop();
  }
}
