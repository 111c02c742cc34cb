package weft.cli.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Quick;
import weft.cli.context.Terminal;
import weft.cli.context.WorkspaceAction;
import weft.cli.context.WorkspaceSession;
import weft.cli.options.PointOptions;
import weft.model.Plural;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.Problem;
import weft.protocol.history.ChangesetSummary;
import weft.workspace.Outcome;
import weft.workspace.Workspace;
import weft.workspace.merge.Merges;
import weft.workspace.merge.Resolution;
import weft.workspace.merge.Update;
import weft.workspace.state.SelectedPaths;

/** The commands that bring other people's changes into a workspace. */
public final class MergeCommands {
  private static final int MOST_LISTED = 20;

  private MergeCommands() {}

  @Quick
  @Command(
      name = "update",
      description = "Fetch other people's changes and merge them with yours.",
      footer = {
        "",
        "With --at, it switches a workspace that has no changes. It exits with 1 if it leaves a conflict."
      })
  public static final class UpdateFiles extends WorkspaceAction {
    @Mixin PointOptions when = new PointOptions();

    @Option(names = "-r", paramLabel = "WHERE", description = "As --at.")
    @Nullable String revision;

    @Option(
        names = "--only",
        paramLabel = "PATH",
        description =
            "From now on, have only this file or folder, named from the project's root. Can be repeated.")
    List<String> only = new ArrayList<>();

    @Option(names = "--everything", description = "From now on, have the whole project.")
    boolean everything;

    @Override
    protected int run(WorkspaceSession here) throws IOException {
      if (everything && !only.isEmpty()) {
        throw Problem.Kind.INVALID.because(
            "--only and --everything exclude each other", "give one of them");
      }
      SelectedPaths wanted = everything || !only.isEmpty() ? SelectedPaths.of(only) : null;
      Workspace workspace = here.workspace();
      when.alsoAt(revision);
      String at = when.at(workspace.line().branch());
      Update update =
          here.during(
              "Updating",
              () ->
                  at == null && wanted == null
                      ? Update.run(workspace)
                      : Update.switchTo(
                          workspace, at == null ? workspace.line().at() : at, wanted));
      int status = here.report(update.outcomes());
      long kept =
          update.outcomes().stream().filter(outcome -> outcome.kind() == Outcome.Kind.KEPT).count();
      here.say(
          "At changeset "
              + update.changeset()
              + Terminal.on(workspace.line().branch())
              + (workspace.state().selection().isEverything()
                  ? ""
                  : ", with only "
                      + workspace.state().selection().roots().stream()
                          .map(ProjectPath::value)
                          .collect(Collectors.joining(" ")))
              + (kept == 0 ? "" : ", but for " + Plural.count(kept, "file")));
      return status;
    }
  }

  @Quick
  @Command(
      name = "merge",
      description = "Merge what is new on a branch, or one delta of a file, into this workspace.",
      customSynopsis = {"weft merge BRANCH", "       weft merge -r SID PATH"},
      footer = {
        "",
        "The next check-in records a branch's merge. It exits with 1 if it leaves a conflict."
      })
  public static final class Merge extends WorkspaceAction {
    @Parameters(
        paramLabel = "BRANCH|PATH",
        description = "A branch may also be a tag, a changeset, or BRANCH@DATE.")
    String source = "";

    @Option(
        names = {"-r", "--revision"},
        paramLabel = "SID",
        description = "Merge only what this delta changed.")
    @Nullable Sid sid;

    @Override
    protected int run(WorkspaceSession here) throws IOException {
      Workspace workspace = here.workspace();
      if (sid != null) {
        ProjectPath file =
            workspace
                .pathOf(Path.of(source))
                .orElseThrow(
                    () -> Problem.Kind.INVALID.because(source + " is a folder", "give a file"));
        List<Outcome> outcomes = Merges.delta(workspace, file, sid);
        if (outcomes.isEmpty()) {
          here.say(source + " has the changes of " + sid + " already");
        }
        return here.report(outcomes);
      }
      Optional<Merges.Merged> outcomes =
          here.during(
              "Merging",
              () -> Merges.branch(workspace, PointOptions.end(source, workspace.line().branch())));
      List<ChangesetSummary> brought = outcomes.map(Merges.Merged::brought).orElse(List.of());
      for (ChangesetSummary each : brought.subList(0, Math.min(brought.size(), MOST_LISTED))) {
        here.say(
            "brings changeset " + each.number() + "  " + each.author() + "  " + each.comment());
      }
      if (brought.size() > MOST_LISTED) {
        here.say(
            "brings "
                + Plural.count(brought.size() - MOST_LISTED, "later changeset")
                + "; `weft log -r "
                + workspace.line().branch()
                + ".."
                + source
                + "` lists all");
      }
      int status = here.report(outcomes.map(Merges.Merged::outcomes).orElse(List.of()));
      here.say(
          outcomes.isEmpty()
              ? "There is nothing new to merge from " + source
              : "`weft checkin` records the merge of "
                  + source
                  + ", and `weft revert` gives it up");
      return status;
    }
  }

  @Quick
  @Command(
      name = "resolve",
      description = "Settle conflicts: keep the files as they are, or choose a side.")
  public static final class Resolve implements Action {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
    List<Path> paths = new ArrayList<>();

    @Option(names = "--mine", description = "Keep the whole file as you had it.")
    boolean mine;

    @Option(names = "--theirs", description = "Take the whole file as they have it.")
    boolean theirs;

    @Option(
        names = "--tool",
        description = "Merge the lines in the program that WEFT_MERGE_TOOL names.")
    boolean tool;

    @Override
    public int run(Context context) throws IOException {
      if ((mine && theirs) || (tool && (mine || theirs))) {
        throw Problem.Kind.INVALID.because(
            tool ? "--tool excludes --mine and --theirs" : "--mine and --theirs exclude each other",
            "give one of them");
      }
      return WorkspaceSession.run(
          context,
          here ->
              tool
                  ? here.report(UserTools.merge(context, here.workspace(), here.scope(paths)))
                  : choose(here));
    }

    private int choose(WorkspaceSession here) throws IOException {
      return here.report(
          Resolution.resolve(
              here.workspace(),
              here.scope(paths),
              mine
                  ? Resolution.Choice.MINE
                  : theirs ? Resolution.Choice.THEIRS : Resolution.Choice.AS_IT_IS));
    }
  }
}
