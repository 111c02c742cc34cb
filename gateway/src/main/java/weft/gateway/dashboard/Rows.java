package weft.gateway.dashboard;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.gateway.dashboard.Board.AgentRow;
import weft.gateway.dashboard.Board.ArchiveRow;
import weft.gateway.dashboard.Board.Badge;
import weft.gateway.dashboard.Board.Bar;
import weft.gateway.dashboard.Board.CheckinRow;
import weft.gateway.dashboard.Board.DiscNote;
import weft.gateway.dashboard.Board.LockRow;
import weft.gateway.dashboard.Board.ProjectRow;
import weft.gateway.layout.Times;
import weft.gateway.layout.Wording;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveStatus;
import weft.protocol.archive.BurnResult;
import weft.protocol.events.BurnEvent;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.Project;
import weft.protocol.locks.Lock;

/** Puts the services' records into the dashboard's words. */
final class Rows {

  private Rows() {}

  /**
   * Safe goes by the digest: after a restore, the same number can be another changeset. {@code
   * waiting} is the age of the oldest change that no verified disc holds.
   */
  static ProjectRow project(
      Project project, ArchiveStatus status, Duration waiting, Duration overdueAfter) {
    ArchiveJob lastVerified = status.lastVerified();
    Badge safety;
    if (lastVerified != null && lastVerified.digest().equals(project.digest())) {
      safety = new Badge("good", "All on disc");
    } else if (status.newest() != null && status.newest().state() == ArchiveJob.State.FAILED) {
      safety = new Badge("bad", "Archive failed");
    } else if (lastVerified == null) {
      safety = new Badge("warn", "On no disc yet");
    } else {
      long behind = project.changeset() - lastVerified.changeset();
      safety =
          new Badge(
              "warn",
              behind < 1
                  ? "Differs from its disc"
                  : behind + (behind == 1 ? " changeset" : " changesets") + " not on disc");
    }
    boolean safe = safety.tone().equals("good");
    return new ProjectRow(
        project.name().value(),
        project.changeset(),
        !safe && waiting.compareTo(overdueAfter) > 0
            ? new Badge("bad", "Overdue. " + safety.text())
            : safety,
        safe ? "" : age(waiting),
        lastVerified == null ? null : disc(lastVerified));
  }

  private static String age(Duration age) {
    return age.toDays() > 1
        ? age.toDays() + " days"
        : age.toHours() > 1
            ? age.toHours() + " hours"
            : age.toMinutes() > 1 ? age.toMinutes() + " minutes" : "Under 2 minutes";
  }

  static AgentRow agent(Agent agent, BurnEvent.@Nullable Progress progress) {
    Badge state;
    if (!agent.online()) {
      state = new Badge("bad", "Silent since " + Times.utc(agent.lastSeen()));
    } else if (progress != null || agent.burning() != null) {
      state = new Badge("busy", "Burning");
    } else {
      state =
          agent.recorder().need() == null
              ? new Badge("good", "Ready")
              : new Badge("warn", "Needs a person");
    }
    return new AgentRow(
        agent.name(), state, agent.recorder(), agent.online() ? bar(progress) : null);
  }

  static ArchiveRow archive(ArchiveJob job, BurnEvent.@Nullable Progress progress) {
    Badge state =
        switch (job.state()) {
          case QUEUED -> new Badge("warn", "Queued");
          case BURNING -> new Badge("busy", "Burning");
          case VERIFIED -> new Badge("good", "Verified");
          case FAILED -> new Badge("bad", "Failed");
          case SUPERSEDED -> new Badge("quiet", "Superseded");
        };
    List<String> remarks = new ArrayList<>();
    for (ArchiveJob.Attempt attempt : job.attempts()) {
      BurnResult result = attempt.result();
      if (result != null && result.message() != null) {
        String simulated =
            result.disc() != null && result.disc().simulated() ? " (simulated disc)" : "";
        remarks.add(
            "Attempt %d on %s%s %s: %s"
                .formatted(
                    attempt.attempt(),
                    attempt.agent(),
                    simulated,
                    result.verified() ? "warns" : "failed",
                    result.message()));
      }
    }
    if (job.state() == ArchiveJob.State.FAILED) {
      remarks.add("Mend the cause, then run: weft archive run " + job.project());
    }
    return new ArchiveRow(
        job.id().toString(),
        job.project().value(),
        job.changeset(),
        Times.utc(job.created()),
        state,
        job.state() == ArchiveJob.State.BURNING ? bar(progress) : null,
        disc(job),
        remarks);
  }

  static CheckinRow checkin(ChangesetSummary changeset) {

    return new CheckinRow(
        changeset.project().value(),
        changeset.number(),
        changeset.author(),
        Times.utc(changeset.time()),
        Wording.summary(changeset.comment()),
        changeset.files());
  }

  static LockRow lock(Lock lock) {
    return new LockRow(
        lock.project().value(),
        lock.path().value(),
        lock.user(),
        lock.workspace().label(),
        Times.utc(lock.since()),
        lock.idle());
  }

  private static @Nullable DiscNote disc(ArchiveJob job) {
    for (ArchiveJob.Attempt attempt : job.attempts()) {
      BurnResult result = attempt.result();
      if (result != null && result.verified() && result.disc() != null) {
        BurnResult.Disc disc = result.disc();
        return new DiscNote(
            "%s of changeset %d, read back %s"
                .formatted(disc.medium(), job.changeset(), Times.utc(result.finished())),
            disc.simulated(),
            disc.location());
      }
    }
    return null;
  }

  private static @Nullable Bar bar(BurnEvent.@Nullable Progress progress) {
    if (progress == null) {
      return null;
    }
    String phase =
        switch (progress.phase()) {
          case MASTERING -> "Mastering";
          case WRITING -> "Writing";
          case VERIFYING -> "Reading back";
        };
    return new Bar(
        phase, Math.clamp(100 * progress.done() / Math.max(1, progress.total()), 0, 100));
  }
}
