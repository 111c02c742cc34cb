package weft.cli.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.WorkspaceAction;
import weft.cli.context.WorkspaceSession;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.history.Divergence;
import weft.workspace.Outcome;
import weft.workspace.Workspace;
import weft.workspace.merge.Merges;
import weft.workspace.state.Tracked;

/** The commands that apply or reverse one changeset, or keep a file apart from other branches. */
public final class PickCommands {
  private static final String CHANGESET =
      "A changeset's number, or the revision or commit id that it was imported from.";
  private static final String FOOTER =
      "The workspace must have no changes. It exits with 1 if it leaves a conflict.";

  private PickCommands() {}

  @Command(
      name = "pick",
      description = "Apply one changeset of another branch to this workspace.",
      footer = {
        "",
        FOOTER,
        "The next check-in records the pick, so that no later merge applies it again."
      })
  public static final class Pick extends WorkspaceAction {
    @Parameters(paramLabel = "N", description = CHANGESET)
    String changeset = "";

    @Override
    protected int run(WorkspaceSession here) throws IOException {
      List<Outcome> outcomes =
          here.during("Picking", () -> Merges.pick(here.workspace(), changeset));
      int status = here.report(outcomes);
      here.say(
          outcomes.isEmpty()
              ? "This branch has the changes of " + changeset + " already"
              : "`weft checkin` commits the pick of "
                  + changeset
                  + ", and `weft revert` gives it up");
      return status;
    }
  }

  @Command(
      name = "undo",
      description = "Reverse one changeset in this workspace, for a new check-in.",
      footer = {"", FOOTER})
  public static final class Undo extends WorkspaceAction {
    @Parameters(paramLabel = "N", description = CHANGESET)
    String changeset = "";

    @Override
    protected int run(WorkspaceSession here) throws IOException {
      List<Outcome> outcomes =
          here.during("Undoing", () -> Merges.undo(here.workspace(), changeset));
      int status = here.report(outcomes);
      here.say(
          outcomes.isEmpty()
              ? "This branch has none of the changes of " + changeset
              : "`weft checkin` commits the undoing of "
                  + changeset
                  + ", and `weft revert` gives it up");
      return status;
    }
  }

  @Command(
      name = "diverge",
      description = "State that files which cannot be merged differ from other branches' for good.",
      footer = {
        "",
        "Weft then lets you edit them, although another branch has a change that yours lacks."
      })
  public static final class Diverge extends WorkspaceAction {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
    List<Path> paths = new ArrayList<>();

    @Option(
        names = {"-m", "--message"},
        paramLabel = "TEXT",
        description = "A comment.")
    @Nullable String comment;

    @Option(
        names = "--from",
        paramLabel = "BRANCH",
        description =
            "The other branch. By default, each whose change stands in the way of an edit.")
    @Nullable String from;

    @Override
    protected int run(WorkspaceSession here) throws IOException {
      Workspace workspace = here.workspace();
      workspace.requireBranch();
      List<ProjectPath> files =
          workspace.present(here.scope(paths)).stream()
              .filter(file -> file.base() != null)
              .map(Tracked::basePath)
              .toList();
      List<Changeset> made =
          files.isEmpty()
              ? List.of()
              : workspace
                  .connect()
                  .history()
                  .diverge(
                      workspace.project(),
                      new Divergence(
                          workspace.line().branch(),
                          files,
                          from == null ? null : new RefName(from),
                          comment))
                  .changesets();
      for (Changeset changeset : made) {
        for (Changeset.Change change : changeset.changes()) {
          here.say(
              here.shown(change.entry().path())
                  + " may now differ from "
                  + Objects.requireNonNull(changeset.link()).name()
                  + ", by changeset "
                  + changeset.number());
        }
      }
      if (made.isEmpty()) {
        here.say("No other branch's change stands in the way of an edit there");
      }
      return OK;
    }
  }
}
