package weft.cli;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.protocol.Limits;
import weft.protocol.ProjectName;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.BurnResult;
import weft.workspace.client.RemoteProject;

/** The commands for archives and the agents that burn them. */
@Command(
    name = "archive",
    description = "Archive a project now, or list the archives.",
    subcommands = {ArchiveCommands.Run.class, ArchiveCommands.Catalogue.class})
final class ArchiveCommands {
  @Command(
      name = "run",
      description =
          "Archive a project now, if it has changed. A failed archive gets three more attempts.")
  static final class Run implements Action {
    @Parameters(paramLabel = "PROJECT")
    @Nullable ProjectName name;

    @Option(
        names = "--wait",
        description =
            "Return when a disc has been read back and checked, or the archive has failed.")
    boolean await;

    @Option(
        names = "--again",
        description = "Burn another disc, even if a verified one holds everything.")
    boolean again;

    @Override
    public int run(Context context) throws IOException {
      Terminal terminal = context.terminal();
      RemoteProject project = context.project(name);
      ArchiveRun run = terminal.during("Taking a snapshot", () -> project.archive(again));
      ArchiveJob job = run.job();
      String what = "changeset " + job.changeset() + " of " + job.project();
      if (!run.started() && job.state() == ArchiveJob.State.VERIFIED) {
        terminal.line(
            "Nothing has changed: " + what + " is on " + discOf(job) + ". --again burns another.");
        return OK;
      }
      terminal.line(
          "Archive "
              + job.id()
              + ", of "
              + what
              + (run.started() ? ", is queued" : ", is under way already"));
      return await ? new ArchiveWait(context.gateway(), terminal).until(job) : OK;
    }
  }

  @Command(name = "list", description = "Show the catalogue, newest first.")
  static final class Catalogue implements Action {
    @Parameters(paramLabel = "PROJECT", arity = "0..1", description = "By default, all projects.")
    @Nullable ProjectName name;

    @Option(
        names = {"-n", "--limit"},
        paramLabel = "COUNT",
        description = "At most this many; by default and at most, 1000.")
    int limit = Limits.PAGE;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      List<ArchiveJob> jobs = context.gateway().archives(name, limit);

      if (json) {
        context.terminal().json(jobs.stream());
      } else {
        context
            .terminal()
            .table(
                List.of("PROJECT", "CHANGESET", "ASKED FOR", "STATE", "DISC"),
                jobs.stream()
                    .map(
                        job ->
                            List.of(
                                job.project().value(),
                                String.valueOf(job.changeset()),
                                Terminal.time(job.created()),
                                job.state().name().toLowerCase(Locale.ROOT),
                                discOf(job)))
                    .toList());
      }
      return OK;
    }
  }

  @Command(name = "agents", description = "List the burner agents and their media.")
  static final class Agents implements Action {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      List<Agent> agents = context.gateway().agents();
      if (json) {
        context.terminal().json(agents.stream());
      } else if (agents.isEmpty()) {
        context.terminal().line("No agent has reported yet");
      } else {
        context
            .terminal()
            .table(
                List.of("AGENT", "STATE", "MEDIUM", "RECORDER"),
                agents.stream()
                    .map(
                        agent ->
                            List.of(
                                agent.name(),
                                stateOf(agent),
                                agent.recorder().medium(),
                                agent.recorder().model()
                                    + (agent.recorder().simulated() ? " (simulated)" : "")
                                    + " at "
                                    + agent.recorder().device()))
                    .toList());
      }
      return OK;
    }
  }

  static String stateOf(Agent agent) {
    if (!agent.online()) {
      return "silent since " + Terminal.time(agent.lastSeen());
    }
    return agent.burning() != null
        ? "burning"
        : Objects.requireNonNullElse(agent.recorder().need(), "ready");
  }

  /** The verified disc; or else why the last attempt failed. */
  static String discOf(ArchiveJob job) {
    BurnResult result = job.attempts().isEmpty() ? null : job.attempts().getLast().result();
    if (result == null) {
      return "";
    }
    BurnResult.Disc disc = result.disc();
    if (!result.verified() || disc == null) {
      return failureOf(result);
    }
    return (disc.simulated() ? "simulated " : "")
        + disc.medium()
        + " "
        + disc.location()
        + (result.message() == null ? "" : " (warning: " + result.message() + ")");
  }

  static String failureOf(BurnResult result) {
    return result.message()
        + (result.disc() != null && result.disc().simulated() ? " (simulated disc)" : "");
  }
}
