package weft.make.scheduler;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.make.graph.Command;
import weft.make.graph.KeptState;
import weft.make.graph.Node;
import weft.make.graph.Work;
import weft.make.makefile.MakeException;
import weft.make.makefile.Special;
import weft.make.output.Transcript;
import weft.make.process.Exit;
import weft.make.process.Streams;
import weft.make.scheduler.Policy.Mode;

/** Does the work of one target, and reports what goes wrong. Several threads may use it. */
final class JobRunner {
  private final JobContext site;
  private final Policy policy;
  private final @Nullable KeptState state;
  private final boolean parallel;
  private final Outputs outputs;

  JobRunner(JobContext site, Policy policy, @Nullable KeptState state, boolean parallel) {
    this.site = site;
    this.policy = policy;
    this.state = policy.mode().pretends() ? null : state;
    this.parallel = parallel;
    outputs = new Outputs(site.makefile(), site.disk());
  }

  JobOutcome run(Work work) {
    String name = work.node().name();
    boolean labelled = parallel && !policy.host().isEmpty();
    try (Transcript log = site.console().open(labelled ? policy.host() + " --> " + name : "")) {
      if (policy.explain()) {
        log.say("dmake: making " + name + " because " + work.reason() + "\n");
      }
      try {
        return switch (work) {
          case Work.Get get -> retrieve(get, log);
          case Work.Run run -> runGuarded(run, log);
        };
      } catch (InterruptedIOException e) {
        return JobOutcome.FAILED;
      } catch (IOException e) {
        log.complain(MakeException.report(e));
        return JobOutcome.FAILED;
      }
    }
  }

  /** Also under -t, since a source that was only touched would be empty and writable. */
  private JobOutcome retrieve(Work.Get get, Transcript log) throws IOException {
    if (policy.mode() == Mode.QUESTION) {
      return JobOutcome.OUTDATED;
    }
    String file = get.node().path();
    if (policy.mode() == Mode.PRINT || !isSilent(get.node())) {
      List<String> words = new ArrayList<>(get.flags());
      words.addAll(List.of("-G" + file, get.history()));
      log.say("get " + String.join(" ", words) + "\n");
    }
    if (policy.mode() == Mode.PRINT
        || site.histories().get(get.history(), file, get.flags(), log.out(), log.err())) {
      return JobOutcome.MADE;
    }
    throw new MakeException("cannot retrieve " + file + " from " + get.history(), "");
  }

  private JobOutcome runGuarded(Work.Run work, Transcript log) throws IOException {
    if (state == null) {
      return runCommands(work, null, log);
    }
    List<String> known = state.hiddenOf(work.node().key());
    List<String> changedBefore = state.changedUnder(work.node().key());
    state.starting(work);
    try (HeaderReport report = new HeaderReport(site.disk())) {
      SourceTimes times = new SourceTimes(site.disk(), work, known, report.started());
      JobOutcome outcome = runCommands(work, report, log);
      if (outcome == JobOutcome.MADE) {
        List<String> headers =
            policy.mode() == Mode.TOUCH ? known : report.headers(work.node().path());
        state.finished(work, headers, times.changed(headers, changedBefore));
      }
      return outcome;
    }
  }

  private JobOutcome runCommands(Work.Run work, @Nullable HeaderReport report, Transcript log)
      throws IOException {
    Mode mode = policy.mode() == Mode.TOUCH && work.retrieves() ? Mode.RUN : policy.mode();
    Node node = work.node();
    boolean skipped = false;
    for (Command command : work.commands()) {
      boolean runs = mode == Mode.RUN || command.always() || command.recursive();
      skipped |= !runs;
      if (mode == Mode.PRINT || (runs && !command.silent() && !isSilent(node))) {
        log.say(command.text().concat("\n"));
      }
      JobOutcome outcome = runs ? runCommand(work, command, report, log) : JobOutcome.MADE;
      if (outcome != JobOutcome.MADE) {
        return outcome;
      }
    }
    if (skipped && mode == Mode.TOUCH) {
      for (String file : work.outputs().keySet()) {
        if (!isSilent(node)) {
          log.say("touch " + file + "\n");
        }
        outputs.touch(file);
      }
    }
    return skipped && mode == Mode.QUESTION ? JobOutcome.OUTDATED : JobOutcome.MADE;
  }

  private JobOutcome runCommand(
      Work.Run work, Command command, @Nullable HeaderReport report, Transcript log)
      throws IOException {
    String name = work.node().name();
    boolean mayFail =
        command.mayFail() || policy.ignoreErrors() || site.makefile().covers(Special.IGNORE, name);
    Map<String, String> environment =
        report == null || command.recursive() ? work.environment() : report.in(work.environment());
    Exit exit;
    try {
      exit = site.shell().run(command.text(), work.shell(), !mayFail, environment, streams(log));
    } catch (InterruptedIOException e) {
      site.children().awaitStop(0);
      removeOutputs(work, log);
      throw e;
    }
    if (exit.succeeded() && !site.children().isStopping()) {
      if (report != null) {
        report.addOwnReportsOf(command.text(), work.node().path());
      }
      return JobOutcome.MADE;
    }
    if (policy.mode() == Mode.QUESTION && command.recursive() && exit.code() == 1) {
      return JobOutcome.OUTDATED;
    }
    if (site.children().awaitStop(signalLag(work, exit, mayFail))) {
      removeOutputs(work, log);
      return JobOutcome.FAILED;
    }
    String cause =
        "the command for " + name + " ended with " + exit + (mayFail ? " (ignored)" : "");
    log.complain(MakeException.report(new MakeException(command.where(), cause, "")));
    if (mayFail) {
      return JobOutcome.MADE;
    }
    if (exit.signal() != 0 || site.makefile().has(Special.DELETE_ON_ERROR)) {
      removeOutputs(work, log);
    }
    return JobOutcome.FAILED;
  }

  /** Long only where that cannot add up, or a signal is the likely cause. */
  private int signalLag(Work.Run work, Exit exit, boolean mayFail) throws IOException {
    if (exit.signal() != 0) {
      return 1000;
    }
    return !outputs.areChanged(work) ? 0 : mayFail || policy.keepGoing() ? 100 : 1000;
  }

  private void removeOutputs(Work.Run work, Transcript log) throws IOException {
    if (!policy.mode().pretends()) {
      for (String file : outputs.removeChanged(work)) {
        log.complain("dmake: removed " + file + ", which may be half written\n");
      }
    }
  }

  private Streams streams(Transcript log) {
    return !parallel && site.console().isInheritable()
        ? Streams.INHERITED
        : new Streams(log.out(), log.err(), site.console().isJoined(), false);
  }

  private boolean isSilent(Node node) {
    return policy.silent() || site.makefile().covers(Special.SILENT, node.name());
  }
}
