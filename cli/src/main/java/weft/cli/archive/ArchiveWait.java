package weft.cli.archive;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import weft.cli.context.Action;
import weft.cli.context.Terminal;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Overview;
import weft.workspace.client.Archives;

/** Follows an archive to its end, and says what it is waiting for when that takes a person. */
final class ArchiveWait {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final int POLLS_BEFORE_EXPLAINING = 25;

  private static final Set<Overview.Kind> OBSTACLES =
      Set.of(Overview.Kind.SILENT_AGENT, Overview.Kind.LOW_SPACE, Overview.Kind.REMOTE_FAULT);

  private final Archives archives;
  private final Terminal terminal;
  private final Set<String> said = new HashSet<>();
  private volatile State state = State.QUEUED;

  ArchiveWait(Archives archives, Terminal terminal) {
    this.archives = archives;
    this.terminal = terminal;
  }

  /** Returns the exit status. */
  int until(ArchiveJob start) throws IOException {
    if (start.state() != State.FAILED) {
      failures(start).forEach(said::add);
    }
    ArchiveJob job =
        terminal.during(() -> state == State.QUEUED ? "Queued" : "Burning", () -> follow(start));
    if (job.state() != State.VERIFIED) {
      terminal.problem(
          "the archive of "
              + ArchiveCommands.contentOf(job)
              + (job.state() == State.FAILED ? " could not be verified" : " was cancelled"),
          job.state() == State.FAILED
              ? "mend the cause, then run `weft archive retry %.8s`".formatted(job.id())
              : null);
      return Action.FAILED;
    }
    List<String> discs =
        job.results().stream().filter(BurnResult::verified).map(ArchiveCommands::describe).toList();
    terminal.line(
        "Verified: "
            + ArchiveCommands.contentOf(job)
            + " was read back from"
            + (discs.size() == 1 ? " " + discs.getFirst() : ":"));
    for (String disc : discs.size() == 1 ? List.<String>of() : discs) {
      terminal.line("  " + disc);
    }
    return nameOmissions(job);
  }

  /** Returns the exit status of an archive that is verified. */
  int nameOmissions(ArchiveJob job) {
    List<ProjectName> partial =
        job.projects().stream()
            .filter(ArchiveJob.Member::partial)
            .map(ArchiveJob.Member::name)
            .toList();
    if (partial.isEmpty()) {
      return Action.OK;
    }
    archives.overview().needs().stream()
        .filter(need -> need.kind() == Overview.Kind.DAMAGE && partial.containsAll(need.projects()))
        .forEach(need -> terminal.problem(need.text(), need.action()));
    partial.forEach(
        project ->
            terminal.problem(
                "the archive lacks the damaged files of " + project,
                "once `weft audit " + project + "` passes, archive it again"));
    return Action.FAILED;
  }

  private ArchiveJob follow(ArchiveJob start) throws IOException {
    ArchiveJob job = start;
    for (int polls = 1;
        job.state() == State.QUEUED
            || job.state() == State.BURNING
            || job.state() == State.SUPERSEDED;
        polls++) {
      pause();
      job = job.state() == State.SUPERSEDED ? successorOf(job) : archives.get(job.id());
      state = job.state();
      failures(job).forEach(this::sayOnce);
      if (polls % POLLS_BEFORE_EXPLAINING == 0) {
        String id = job.id().toString();
        archives.overview().needs().stream()
            .filter(
                need ->
                    OBSTACLES.contains(need.kind())
                        || (need.kind() == Overview.Kind.WAITING && need.subject().equals(id)))
            .forEach(need -> sayOnce("still waiting: " + need.text() + ". " + need.action()));
      }
    }
    failures(job).forEach(this::sayOnce);
    return job;
  }

  /** It holds all that the superseded one would have. */
  private ArchiveJob successorOf(ArchiveJob job) {
    return archives
        .list(job.projects().isEmpty() ? null : job.projects().getFirst().name(), Limits.PAGE)
        .stream()
        .filter(later -> later.plan().equals(job.plan()) && later.tag() == null)
        .findFirst()
        .orElseThrow();
  }

  private void sayOnce(String text) {
    if (said.add(text)) {
      terminal.problem(text, null);
    }
  }

  private static Stream<String> failures(ArchiveJob job) {
    return job.attempts().stream()
        .filter(attempt -> attempt.result() != null && !attempt.result().verified())
        .map(
            attempt ->
                job.nameOf(attempt)
                    + " on "
                    + attempt.agent()
                    + " failed: "
                    + ArchiveCommands.failureOf(requireNonNull(attempt.result())));
  }

  static void pause() throws InterruptedIOException {
    try {
      Thread.sleep(POLL);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }
}
