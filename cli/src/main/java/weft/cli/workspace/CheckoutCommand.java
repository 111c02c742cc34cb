package weft.cli.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.context.WorkspaceSession;
import weft.cli.options.PointOptions;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.history.Tree;
import weft.workspace.Outcome;
import weft.workspace.ReleaseTree;
import weft.workspace.Workspaces;
import weft.workspace.client.RemoteProject;
import weft.workspace.merge.SelectedTree;
import weft.workspace.merge.Update;
import weft.workspace.state.SelectedPaths;

/** Makes a workspace, or a tree to build a release from. */
@Command(
    name = "checkout",
    description = "Make a workspace. Its files are read-only until `weft edit`.",
    footer = {"", "If it is interrupted, the same command goes on where it stopped."})
public final class CheckoutCommand implements Action {
  @Parameters(index = "0", paramLabel = "PROJECT")
  @Nullable ProjectName name;

  @Parameters(index = "1", paramLabel = "DIR")
  Path directory = Path.of("");

  @Mixin PointOptions when = new PointOptions();

  @Option(names = "-r", paramLabel = "WHERE", description = "As --at.")
  @Nullable String revision;

  @Option(
      names = "--keywords",
      description = "Write a read-only tree with the SCCS keywords expanded. It is no workspace.")
  boolean keywords;

  @Option(
      names = "--only",
      paramLabel = "PATH",
      description = "Only this file or folder, named from the project's root. Can be repeated.")
  List<String> only = new ArrayList<>();

  @Override
  public int run(Context context) throws IOException {
    when.alsoAt(revision);
    String at = when.at(RefName.TRUNK);
    RemoteProject project = context.project(name);
    Terminal terminal = context.terminal();
    SelectedPaths selection = SelectedPaths.of(only);
    if (keywords && !selection.isEverything()) {
      throw Problem.Kind.INVALID.because("--only cannot be given with --keywords", "leave one out");
    }
    new SelectedTree(project, selection).requireFiles(at);
    if (keywords) {
      Tree tree =
          terminal.during(
              "Checking out", () -> ReleaseTree.write(project, at, context.resolve(directory)));
      terminal.line(
          summary(
                  tree.entries().size(),
                  project,
                  tree.position().branch(),
                  tree.position().changeset())
              + ", with keywords expanded");
      return OK;
    }
    return WorkspaceSession.run(
        Workspaces.create(
            context.resolve(directory), project, at, selection, WorkspaceSession.waiting(terminal)),
        terminal,
        here -> {
          Update update = here.during("Checking out", () -> Update.checkOut(here.workspace()));
          List<Outcome> unusual =
              update.outcomes().stream()
                  .filter(outcome -> outcome.kind() != Outcome.Kind.UPDATED)
                  .toList();
          here.say(
              summary(
                  update.files(), project, here.workspace().line().branch(), update.changeset()));
          return here.report(unusual);
        });
  }

  private static String summary(int files, RemoteProject project, RefName branch, long changeset) {
    return "Checked out "
        + Plural.count(files, "file")
        + " of "
        + project.name()
        + " at changeset "
        + changeset
        + Terminal.on(branch);
  }
}
