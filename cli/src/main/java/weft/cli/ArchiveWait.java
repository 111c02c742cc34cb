package weft.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.workspace.client.Gateway;

/** Follows an archive to its end, and says what it is waiting for when that takes a person. */
final class ArchiveWait {
  private static final Duration POLL = Duration.ofMillis(300);
  private static final int POLLS_BEFORE_EXPLAINING = 30;

  private final Gateway gateway;
  private final Terminal terminal;
  private final Set<String> said = new HashSet<>();
  private volatile State state = State.QUEUED;

  ArchiveWait(Gateway gateway, Terminal terminal) {
    this.gateway = gateway;
    this.terminal = terminal;
  }

  /** Returns the exit status. */
  int until(ArchiveJob start) throws IOException {
    start.attempts().stream()
        .filter(attempt -> attempt.result() != null)
        .forEach(attempt -> said.add(failure(attempt)));
    ArchiveJob job =
        terminal.during(() -> state == State.QUEUED ? "Queued" : "Burning", () -> follow(start));
    if (job.state() == State.FAILED) {
      terminal.problem(
          "no disc of " + job.project() + " could be verified",
          "mend the cause, then run `weft archive run " + job.project() + "` again");
      return Action.FAILED;
    }
    terminal.line(
        "Verified: changeset "
            + job.changeset()
            + " was read back from "
            + ArchiveCommands.discOf(job));
    return Action.OK;
  }

  private ArchiveJob follow(ArchiveJob start) throws IOException {
    ArchiveJob job = start;
    for (int polls = 1; job.state() != State.VERIFIED && job.state() != State.FAILED; polls++) {
      pause();
      // A later archive holds all that a superseded one would have.
      job =
          job.state() == State.SUPERSEDED
              ? gateway.archives(job.project(), 1).getFirst()
              : gateway.archive(job.id());
      state = job.state();
      job.attempts().stream()
          .filter(attempt -> attempt.result() != null && !attempt.result().verified())
          .forEach(attempt -> sayOnce(failure(attempt)));
      if (polls % POLLS_BEFORE_EXPLAINING == 0) {
        explain();
      }
    }
    return job;
  }

  private void explain() {
    List<Agent> agents = gateway.agents();
    if (agents.stream()
        .noneMatch(
            agent ->
                agent.online() && (agent.recorder().need() == null || agent.burning() != null))) {
      sayOnce(
          agents.isEmpty()
              ? "still waiting: no agent has reported"
              : "still waiting: "
                  + agents.stream()
                      .map(agent -> agent.name() + ": " + ArchiveCommands.stateOf(agent))
                      .collect(Collectors.joining("; ")));
    }
  }

  private void sayOnce(String text) {
    if (said.add(text)) {
      terminal.problem(text, null);
    }
  }

  private static String failure(ArchiveJob.Attempt attempt) {
    return "attempt "
        + attempt.attempt()
        + " on "
        + attempt.agent()
        + " failed: "
        + ArchiveCommands.failureOf(requireNonNull(attempt.result()));
  }

  private static void pause() throws InterruptedIOException {
    try {
      Thread.sleep(POLL);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }
}
