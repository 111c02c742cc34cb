package weft.gateway.dashboard;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.gateway.dashboard.Dashboard.AgentRow;
import weft.gateway.dashboard.Dashboard.ArchiveRow;
import weft.gateway.dashboard.Dashboard.Badge;
import weft.gateway.dashboard.Dashboard.Bar;
import weft.gateway.dashboard.Dashboard.CheckinRow;
import weft.gateway.dashboard.Dashboard.DiscNote;
import weft.gateway.dashboard.Dashboard.LockRow;
import weft.gateway.dashboard.Dashboard.ProjectRow;
import weft.gateway.layout.Times;
import weft.gateway.layout.Wording;
import weft.model.Plural;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Overview;
import weft.protocol.events.BurnEvent;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.Growth;
import weft.protocol.locks.Lock;

/** Puts the services' records into the dashboard's words. */
final class Rows {
  private static final int DISCS_LISTED = 4;

  private static final Pattern COMMAND = Pattern.compile(": (?=weft |WEFT_)");

  private Rows() {}

  static Badge verdict(Overview overview) {
    int all = overview.projects().size();
    long uncopied = count(overview, Overview.Protection.NO_COPY);
    long local = count(overview, Overview.Protection.THIS_MACHINE);
    long alarms = overview.needs().stream().filter(need -> need.kind().isAlarm()).count();
    String projects =
        all == 0
            ? "There are no projects yet"
            : uncopied > 0
                ? some(uncopied, all) + (uncopied == 1 ? " has" : " have") + " changes on no copy"
                : local > 0
                    ? some(local, all) + (local == 1 ? " is" : " are") + " on this machine only"
                    : "All work is safe, on verified copies off the server's disk";
    if (alarms > 0) {
      return new Badge(
          "bad",
          Plural.count(alarms, "alarm")
              + (alarms == 1 ? " needs" : " need")
              + " a person. "
              + projects);
    }
    if (overview.needs().stream().anyMatch(need -> need.kind() == Overview.Kind.WAITING)) {
      return new Badge("warn", projects + ". An archive is waiting");
    }
    return new Badge(uncopied + local > 0 ? "warn" : all == 0 ? "quiet" : "good", projects);
  }

  private static String some(long count, int all) {
    return all == 1
        ? "The project"
        : count == all ? "All " + all + " projects" : count + " of " + all + " projects";
  }

  static ProjectRow project(
      Overview.Safety project, @Nullable Growth growth, List<Button> buttons, Instant now) {
    Overview.OnDisc disc = project.onDisc();
    long behind = disc == null ? 0 : project.changeset() - disc.changeset();
    boolean local = project.protection() == Overview.Protection.THIS_MACHINE;
    String detail =
        project.safe()
            ? ""
            : local
                ? "It would be lost with the server's disk"
                : disc == null
                    ? "No whole archive yet"
                    : behind < 1
                        ? "Differs from its copies"
                        : Plural.count(behind, "changeset") + " on no copy";
    String state = local ? "On this machine only" : "On no copy";
    Badge safety =
        project.safe()
            ? new Badge("good", "Safe")
            : project.overdue()
                ? new Badge("bad", state + ", overdue")
                : project.failed()
                    ? new Badge("bad", state + ", archive failed")
                    : new Badge("warn", state);
    return new ProjectRow(
        project.project().value(),
        project.changeset(),
        safety,
        detail,
        project.waitingSince() == null ? "" : age(project.waitingSince(), now),
        disc == null
            ? null
            : note(
                "Changeset " + disc.changeset() + ", " + Times.utc(disc.created()),
                disc.simulated(),
                disc.discs()),
        growth == null ? null : Plots.of(growth),
        buttons);
  }

  static Dashboard.NeedRow need(Overview.Need need, List<Button> buttons) {
    String kind =
        switch (need.kind()) {
          case OVERDUE -> "Overdue";
          case FAILED -> "Failed";
          case DAMAGE -> "Damage";
          case LOW_SPACE -> "Low space";
          case REMOTE_FAULT -> "Remote store";
          case MISSING_COPY -> "Missing copy";
          case NOT_SAFE -> "Not safe";
          case UNPROVEN_KEY -> "Key not shown";
          case PURGED_CONTENT -> "Purged content";
          case CLOCK -> "Clock";
          case SILENT_AGENT -> "Agent offline";
          case FAILING_DISC -> "Failing disc";
          case FAULTY_DRIVE -> "Faulty drive";
          case WAITING -> "Waiting";
          case NO_BLANK -> "No blank";
          case CHECK_DUE -> "Re-read due";
          case UNSHELVED -> "To shelve";
          case UNNEEDED -> "To retire";
        };
    Matcher typed = COMMAND.matcher(need.action());
    int command = typed.find() ? typed.end() : need.action().length();
    boolean ofDisc =
        need.kind() == Overview.Kind.FAILING_DISC
            || need.kind().compareTo(Overview.Kind.CHECK_DUE) >= 0;
    return new Dashboard.NeedRow(
        new Badge(need.kind().isAlarm() ? "bad" : "warn", kind),
        Cause.in(need.text()),
        Wording.shown(need.action().substring(0, command)),
        need.action().substring(command),
        ofDisc ? need.subject() : "",
        buttons);
  }

  static AgentRow agent(Agent agent, BurnProgress trace, List<Button> buttons, Instant now) {
    Optional<BurnEvent.Progress> progress = trace.progress(_ -> agent.online());
    Badge state =
        !agent.online()
            ? new Badge("bad", "Offline")
            : progress.isPresent() || agent.burning() != null
                ? new Badge("busy", "Burning")
                : agent.recorder().need() == null
                    ? new Badge("good", "Ready")
                    : new Badge("warn", "No disc to burn");
    return new AgentRow(
        agent.name(),
        state,
        heard(agent, now),
        agent.recorder(),
        agent.remote(),
        progress.map(Rows::bar).orElse(null),
        trace.plots(),
        buttons);
  }

  /** For a viewer who may not know what it is burning. */
  static AgentRow presence(Agent agent, Instant now) {
    return new AgentRow(
        agent.name(),
        agent.online() ? new Badge("good", "Online") : new Badge("bad", "Offline"),
        heard(agent, now),
        agent.recorder(),
        agent.remote(),
        null,
        List.of(),
        List.of());
  }

  private static String heard(Agent agent, Instant now) {
    long silence = Math.max(0, Duration.between(agent.lastSeen(), now).toSeconds());
    return silence < 120 ? silence + " s ago" : Times.utc(agent.lastSeen());
  }

  static ArchiveRow archive(
      ArchiveJob job,
      boolean interrupted,
      Optional<BurnEvent.Progress> progress,
      List<Button> buttons) {
    Badge state =
        switch (job.state()) {
          case QUEUED -> new Badge("warn", "Queued");
          case BURNING ->
              interrupted ? new Badge("bad", "Its agent is silent") : new Badge("busy", "Burning");
          case VERIFIED ->
              job.projects().stream().anyMatch(ArchiveJob.Member::partial)
                  ? new Badge("warn", "Lacks damaged files")
                  : new Badge("good", "Verified");
          case FAILED -> new Badge("bad", "Failed");
          case SUPERSEDED -> new Badge("quiet", "Superseded");
          case CANCELLED -> new Badge("quiet", "Cancelled");
          case INCOMPLETE -> new Badge("warn", "Discs missing");
        };
    List<Cause> remarks = new ArrayList<>();
    List<BurnResult.Written> discs = new ArrayList<>();
    int remote = 0;
    for (ArchiveJob.Attempt attempt : job.attempts()) {
      BurnResult result = attempt.result();
      if (result != null && result.message() != null) {
        remarks.add(
            Cause.of(
                "On %s, %s %s"
                    .formatted(
                        attempt.agent(),
                        job.nameOf(attempt),
                        result.verified() ? "warns" : "failed"),
                result.message()));
      }
      if (result != null && result.verified() && attempt.copy() == AttemptId.REMOTE) {
        remote++;
      } else if (result != null && result.verified()) {
        discs.add(requireNonNull(result.written()));
      }
    }
    boolean simulated = discs.stream().anyMatch(BurnResult.Written::simulated);
    String summary =
        discs.isEmpty()
            ? ""
            : discs.size()
                + " \u00d7 "
                + (simulated ? "simulated " : "")
                + discs.getFirst().medium()
                + (remote == job.volumes().size() ? " and a remote copy" : "")
                + ", read back";
    return new ArchiveRow(
        job.id().toString(),
        String.join(", ", job.contents(member -> member.name() + "\u00a0" + member.changeset())),
        job.kind() + ", plan " + job.plan(),
        Times.utc(job.created()),
        state,
        progress.filter(_ -> job.state() == ArchiveJob.State.BURNING).map(Rows::bar).orElse(null),
        discs.isEmpty()
            ? null
            : note(summary, false, discs.stream().map(BurnResult.Written::disc).toList()),
        remarks.subList(Math.max(0, remarks.size() - 3), remarks.size()),
        buttons);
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

  private static DiscNote note(String summary, boolean simulated, List<String> discs) {
    return new DiscNote(
        summary,
        simulated,
        discs.stream().limit(DISCS_LISTED).toList(),
        Math.max(0, discs.size() - DISCS_LISTED));
  }

  private static String age(Instant since, Instant now) {
    Duration age = Duration.between(since, now);
    return age.toDays() > 1
        ? age.toDays() + " days"
        : age.toHours() > 1
            ? age.toHours() + " hours"
            : age.toMinutes() > 1 ? age.toMinutes() + " minutes" : "Under 2 minutes";
  }

  private static long count(Overview overview, Overview.Protection protection) {
    return overview.projects().stream()
        .filter(project -> project.protection() == protection)
        .count();
  }

  private static Bar bar(BurnEvent.Progress progress) {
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
