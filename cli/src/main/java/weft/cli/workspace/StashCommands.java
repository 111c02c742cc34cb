package weft.cli.workspace;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.context.WorkspaceAction;
import weft.cli.context.WorkspaceSession;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.history.Stash;
import weft.workspace.changes.Stashing;
import weft.workspace.client.RemoteProject;
import weft.workspace.merge.StashMerge;

/** The commands that put work aside on the server, and bring it back. */
@Command(
    name = "stash",
    description = "Put this workspace's changes aside on the server, and free their locks.",
    subcommands = {
      StashCommands.ListStashes.class,
      StashCommands.Apply.class,
      StashCommands.Drop.class
    },
    footer = {
      "",
      "It takes what a check-in would take. Files that were never added stay as they are."
    })
public final class StashCommands extends WorkspaceAction {
  @Option(
      names = {"-m", "--message"},
      paramLabel = "TEXT",
      description = "A comment.")
  @Nullable String comment;

  @Override
  protected int run(WorkspaceSession here) throws IOException {
    Stash stash = here.during("Stashing", () -> Stashing.run(here.workspace(), comment));
    here.say(
        "Put "
            + Plural.count(stash.files(), "file")
            + " aside as stash "
            + stash.number()
            + "; `weft stash apply "
            + stash.number()
            + "` brings the work back");
    return OK;
  }

  @Command(name = "list", description = "List everyone's stashes, newest first.")
  static final class ListStashes implements Action {
    @Parameters(
        paramLabel = "PROJECT",
        arity = "0..1",
        description = "By default, this workspace's.")
    @Nullable ProjectName name;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      Stream<Stash> stashes = context.project(name).stashes();
      if (json) {
        context.terminal().json(stashes);
      } else {
        context
            .terminal()
            .table(
                List.of("ID", "AUTHOR", "BRANCH", "TIME", "FILES", "COMMENT"),
                stashes
                    .map(
                        stash ->
                            List.of(
                                Long.toString(stash.number()),
                                stash.author(),
                                stash.branch().value(),
                                Terminal.time(stash.time()),
                                Integer.toString(stash.files()),
                                stash.comment().strip().lines().findFirst().orElse("")))
                    .toList());
      }
      return OK;
    }
  }

  @Command(
      name = "apply",
      description = "Update this workspace, and merge a stash into it. The stash stays.",
      footer = {
        "",
        "Your own stash gets its locks back, and a colleague's takes none. It exits with 1 if it leaves a conflict."
      })
  static final class Apply implements Action {
    @Parameters(paramLabel = "ID", arity = "0..1", description = "By default, your newest stash.")
    @Nullable Long number;

    @Override
    public int run(Context context) throws IOException {
      return WorkspaceSession.run(
          context,
          here -> {
            String user = context.gateway().accounts().me().name();
            RemoteProject project = here.workspace().remote();
            Stash stash =
                number != null
                    ? project.history().stash(project.name(), number)
                    : project
                        .stashes()
                        .filter(each -> each.author().equals(user))
                        .findFirst()
                        .orElseThrow(
                            () ->
                                Problem.Kind.NOT_FOUND.because(
                                    user + " has no stash in " + project.name(),
                                    ServerReason.NO_SUCH_STASH));
            boolean own = stash.author().equals(user);
            int status =
                here.report(
                    here.during("Applying", () -> StashMerge.apply(here.workspace(), stash, own)));
            here.say(
                own
                    ? "Applied stash "
                        + stash.number()
                        + ", which stays until `weft stash drop "
                        + stash.number()
                        + "`"
                    : "Applied "
                        + stash.author()
                        + "'s stash "
                        + stash.number()
                        + " without locks; `weft revert` undoes that, and keeps copies of the files");
            return status;
          });
    }
  }

  @Command(
      name = "drop",
      description = "Delete a stash of yours. An administrator can delete anyone's.")
  static final class Drop implements Action {
    @Parameters(paramLabel = "ID")
    long number;

    @Option(
        names = "--project",
        paramLabel = "PROJECT",
        description = "By default, this workspace's.")
    @Nullable ProjectName name;

    @Override
    public int run(Context context) throws IOException {
      RemoteProject project = context.project(name);
      project.history().dropStash(project.name(), number);
      context.terminal().line("Dropped stash " + number);
      return OK;
    }
  }
}
