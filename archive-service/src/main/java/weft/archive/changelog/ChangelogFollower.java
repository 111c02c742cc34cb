package weft.archive.changelog;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jboss.logging.Logger;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.events.ChangesetCommitted;
import weft.service.Chore;
import weft.service.events.Backlog;
import weft.service.events.Inbox;

/** Moves the changelogs on: on each event, at start, and on a timer for events that never come. */
@Singleton
final class ChangelogFollower {
  private static final Logger LOG = Logger.getLogger(ChangelogFollower.class);

  private final Changelog changelog;
  private final Chore timer;
  private final Backlog<ProjectName> changed =
      new Backlog<>("extending the changelogs", projects -> projects.forEach(this::catchUp));

  ChangelogFollower(
      Changelog changelog,
      @ConfigProperty(name = "weft.changelog.poll", defaultValue = "1m") Duration period) {
    this.changelog = changelog;
    timer = new Chore("following the changesets", period, changelog::catchUpAll);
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
    timer.start();
  }

  void stop(@Observes ShutdownEvent event) {
    changed.stop();
    timer.stop();
  }
}
