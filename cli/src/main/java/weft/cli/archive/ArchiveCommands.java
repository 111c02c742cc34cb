package weft.cli.archive;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Json;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Volume;
import weft.workspace.client.Archives;

/** The commands for archives. */
@Command(
    name = "archive",
    description = "Make archives, and look after their discs.",
    subcommands = {
      ArchiveCommands.Status.class,
      ArchiveCommands.Run.class,
      ArchiveCommands.Catalogue.class,
      ArchiveCommands.Retry.class,
      ArchiveCommands.Cancel.class,
      CatalogueCommands.Discs.class,
      CatalogueCommands.Find.class,
      CatalogueCommands.Verify.class,
      CatalogueCommands.Shelve.class,
      CatalogueCommands.Retire.class,
      AdoptCommand.class,
      AgentCommands.Eject.class,
      AgentCommands.Forget.class
    })
public final class ArchiveCommands {
  private static final String ID = "An archive's id, or its first characters.";
  private static final String WAIT =
      "Return when every disc has been read back and checked, or the archive has failed.";

  @Command(
      name = "status",
      description = "Show whether each project is safe, and what needs a person.",
      footer = {"", "It exits with 1 if there is an alarm."})
  static final class Status implements Action {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      Terminal terminal = context.terminal();
      Overview overview = context.gateway().archives().overview();
      if (json) {
        terminal.line(Json.write(overview));
      } else {
        terminal.table(
            List.of("PROJECT", "STATE", "WAITING SINCE", "COPIES"),
            overview.projects().stream()
                .map(
                    project ->
                        List.of(
                            project.project().value(),
                            project.protection().inWords() + (project.overdue() ? ", overdue" : ""),
                            project.waitingSince() == null
                                ? ""
                                : Terminal.time(project.waitingSince()),
                            project.onDisc() == null
                                ? ""
                                : brief(project.onDisc().discs())
                                    + (project.onDisc().simulated() ? " (simulated)" : "")))
                .toList());
        for (Overview.Need need : overview.needs()) {
          terminal.line("");
          terminal.line((need.kind().isAlarm() ? "ALARM: " : "") + need.text());
          terminal.line("  " + need.action());
        }
      }
      return overview.needs().stream().anyMatch(need -> need.kind().isAlarm()) ? FAILED : OK;
    }
  }

  @Command(
      name = "run",
      description =
          "Archive a project now, if it has changed; or, without one, all that a plan covers.",
      footer = {"", "A failed archive of the project gets three more attempts."})
  static final class Run implements Action {
    @Parameters(paramLabel = "PROJECT", arity = "0..1")
    @Nullable ProjectName name;

    @Option(
        names = "--plan",
        paramLabel = "NAME",
        description = "By default, the first that covers the project.")
    @Nullable String plan;

    @Option(
        names = "--tag",
        paramLabel = "TAG",
        description = "Make a full archive that is kept for ever, for this tag.")
    @Nullable String tag;

    @Option(names = "--wait", description = WAIT)
    boolean await;

    @Option(
        names = "--again",
        description = "Make a full archive, even if verified discs hold everything.")
    boolean again;

    @Override
    public int run(Context context) throws IOException {
      Terminal terminal = context.terminal();
      Archives archives = context.gateway().archives();
      ProjectName project = name;
      String named = plan;
      if (project != null) {
        return follow(
            context,
            terminal.during(
                "Taking a snapshot",
                () -> archives.run(project, named, tag == null ? null : new RefName(tag), again)),
            await);
      } else if (named == null || tag != null || again) {
        throw Problem.Kind.INVALID.because(
            "name a project; or give --plan, without --tag and --again",
            "`weft archive run --plan default` archives all that has changed");
      }
      List<ArchiveJob> jobs =
          new ArrayList<>(terminal.during("Taking snapshots", () -> archives.runPlan(named)));
      List<UUID> started = jobs.stream().map(ArchiveJob::id).toList();
      archives.list(null, Limits.PAGE).stream()
          .filter(
              job ->
                  job.plan().equals(named)
                      && job.state().isPending()
                      && !started.contains(job.id()))
          .forEach(jobs::add);
      if (jobs.isEmpty()) {
        terminal.line("Nothing has changed in the projects of plan " + named);
      }
      int status = OK;
      for (ArchiveJob job : jobs) {
        status |= follow(context, new ArchiveRun(started.contains(job.id()), job), await);
      }
      return status;
    }
  }

  @Command(name = "list", description = "Show the archives, newest first.")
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
      List<ArchiveJob> jobs = context.gateway().archives().list(name, limit);
      if (json) {
        context.terminal().json(jobs.stream());
      } else {
        context
            .terminal()
            .table(
                List.of("ARCHIVE", "PROJECTS", "KIND", "ASKED FOR", "STATE", "DISCS"),
                jobs.stream()
                    .map(
                        job ->
                            List.of(
                                "%.8s".formatted(job.id()),
                                brief(
                                    job.contents(
                                        member -> member.name() + "@" + member.changeset())),
                                job.kind(),
                                Terminal.time(job.created()),
                                Terminal.word(job.state())
                                    + (job.projects().stream().anyMatch(ArchiveJob.Member::partial)
                                        ? ", partial"
                                        : ""),
                                discsOf(job)))
                    .toList());
      }
      return OK;
    }
  }

  @Command(
      name = "retry",
      description =
          "Give each failed disc of an archive three more attempts, and take back any that a silent agent holds.")
  static final class Retry implements Action {
    @Parameters(paramLabel = "ARCHIVE", description = ID)
    String id = "";

    @Option(names = "--wait", description = WAIT)
    boolean await;

    @Override
    public int run(Context context) throws IOException {
      Archives archives = context.gateway().archives();
      return follow(context, archives.retry(resolve(archives, id)), await);
    }
  }

  @Command(
      name = "cancel",
      description = "Stop an archive. A disc that is being written is finished.")
  static final class Cancel implements Action {
    @Parameters(paramLabel = "ARCHIVE", description = ID)
    String id = "";

    @Override
    public int run(Context context) throws IOException {
      Archives archives = context.gateway().archives();
      ArchiveJob job = archives.cancel(resolve(archives, id));
      context.terminal().line("Cancelled archive " + job.id() + ", of " + contentOf(job));
      return OK;
    }
  }

  private static int follow(Context context, ArchiveRun run, boolean await) throws IOException {
    ArchiveJob job = run.job();
    if (!run.started() && job.state() == ArchiveJob.State.VERIFIED) {
      context
          .terminal()
          .line(
              "Nothing has changed: "
                  + contentOf(job)
                  + " is on "
                  + discsOf(job)
                  + ". --again burns another.");
      return new ArchiveWait(context.gateway().archives(), context.terminal()).nameOmissions(job);
    }
    context
        .terminal()
        .line(
            "Archive "
                + job.id()
                + ", of "
                + contentOf(job)
                + (run.started()
                    ? ", is queued"
                    : job.state() == ArchiveJob.State.FAILED
                        ? ", has failed"
                        : ", is under way already"));
    return await || job.state() == ArchiveJob.State.FAILED
        ? new ArchiveWait(context.gateway().archives(), context.terminal()).until(job)
        : Action.OK;
  }

  private static UUID resolve(Archives archives, String text) {
    String id = text.strip().toLowerCase(Locale.ROOT);
    if (id.matches("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")) {
      return UUID.fromString(id);
    }
    List<UUID> found =
        archives.list(null, Limits.PAGE).stream()
            .map(ArchiveJob::id)
            .filter(each -> id.length() >= 4 && each.toString().startsWith(id))
            .toList();
    if (found.size() != 1) {
      throw Problem.Kind.NOT_FOUND.because(
          (found.isEmpty() ? "no" : "more than one") + " recent archive starts with '" + text + "'",
          "give four or more characters of an id from `weft archive list`");
    }
    return found.getFirst();
  }

  static String contentOf(ArchiveJob job) {
    return brief(
        job.contents(member -> "changeset " + member.changeset() + " of " + member.name()));
  }

  /** Its verified discs; or, if it has failed or has none, why the last attempt failed. */
  static String discsOf(ArchiveJob job) {
    List<BurnResult> results = job.results();
    List<String> discs =
        results.stream().filter(BurnResult::verified).map(ArchiveCommands::describe).toList();
    if (results.isEmpty()) {
      return brief(
          job.volumes().stream()
              .filter(_ -> job.trigger() == ArchiveJob.Trigger.FOUND)
              .map(Volume::name)
              .toList());
    }
    return !discs.isEmpty() && job.state() != ArchiveJob.State.FAILED
        ? brief(discs)
        : results.reversed().stream()
            .filter(result -> !result.verified())
            .findFirst()
            .map(ArchiveCommands::failureOf)
            .orElse("");
  }

  /** Of a verified result. */
  static String describe(BurnResult result) {
    BurnResult.Written written = requireNonNull(result.written());
    return (written.simulated() ? "simulated " : "")
        + written.medium()
        + " "
        + (written.location().contains(written.image().volume()) ? "" : written.disc() + " in ")
        + written.location()
        + (result.message() == null ? "" : " (warning: " + result.message() + ")");
  }

  static String failureOf(BurnResult result) {
    return result.message()
        + (result.written() != null && result.written().simulated() ? " (simulated disc)" : "");
  }

  static String brief(List<String> items) {
    return items.size() > 3
        ? items.getFirst() + " and " + (items.size() - 1) + " more"
        : String.join(", ", items);
  }
}
