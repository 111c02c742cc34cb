package weft.cli.workspace;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Quick;
import weft.cli.context.WorkspaceAction;
import weft.cli.context.WorkspaceSession;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.protocol.history.Checkin;
import weft.workspace.Outcome;
import weft.workspace.changes.Additions;
import weft.workspace.changes.Moves;
import weft.workspace.changes.Removals;
import weft.workspace.changes.Reversion;
import weft.workspace.state.PathScope;

/** The commands that say what the next check-in adds, removes and moves, or take that back. */
public final class StagingCommands {
  private StagingCommands() {}

  @Quick
  @Command(name = "add", description = "Stage new files and links for the next check-in.")
  public static final class Add extends WorkspaceAction {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
    List<Path> paths = new ArrayList<>();

    @Option(
        names = {"-f", "--force"},
        description = "Also what a .weftignore names.")
    boolean force;

    @Override
    protected int run(WorkspaceSession here) throws IOException {
      List<ProjectPath> added = Additions.add(here.workspace(), here.scope(paths), force);
      for (ProjectPath path : added) {
        here.say("added " + here.shown(path));
      }
      if (added.isEmpty()) {
        here.say("There is no new file there");
      }
      return OK;
    }
  }

  @Quick
  @Command(
      name = "rm",
      description =
          "Lock and delete files. Their history stays, and changes are saved beside them.")
  public static final class Remove extends WorkspaceAction {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
    List<Path> paths = new ArrayList<>();

    @Option(
        names = {"-r", "--recursive"},
        description = "A folder goes with its files, with or without this.")
    boolean recursive;

    @Override
    protected int run(WorkspaceSession here) throws IOException {
      return here.report(Removals.remove(here.workspace(), here.scope(paths)));
    }
  }

  @Quick
  @Command(
      name = "mv",
      description = "Lock and move files or folders. Their history follows them.",
      customSynopsis = {"weft mv FROM TO", "       weft mv FROM... FOLDER"})
  public static final class Move extends WorkspaceAction {
    @Parameters(paramLabel = "PATH", arity = "2..*", hidden = true)
    List<String> paths = new ArrayList<>();

    @Override
    protected int run(WorkspaceSession here) throws IOException {
      if (paths.contains("")) {
        throw Problem.Kind.INVALID.because("a path is empty", "write . for the current folder");
      }
      List<Path> sources = paths.subList(0, paths.size() - 1).stream().map(Path::of).toList();
      PathScope moving = here.scope(sources);
      String target = paths.getLast();
      return here.report(
          Moves.move(
              here.workspace(),
              moving,
              here.workspace().target(Path.of(target), moving),
              target.endsWith("/") || target.endsWith(File.separator)));
    }
  }

  @Quick
  @Command(
      name = "revert",
      description =
          "Undo edits, additions, removals, moves and merges. Changes are saved beside each file.")
  public static final class Revert extends WorkspaceAction {
    @Parameters(paramLabel = "PATH", description = ALL_BY_DEFAULT)
    List<Path> paths = new ArrayList<>();

    @Override
    protected int run(WorkspaceSession here) throws IOException {
      return revert(here, paths);
    }
  }

  @Quick
  @Command(
      name = "unedit",
      description = "Give up locks, as revert does. Changes are saved beside each file.")
  public static final class Unedit extends WorkspaceAction {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
    List<Path> paths = new ArrayList<>();

    @Override
    protected int run(WorkspaceSession here) throws IOException {
      return revert(here, paths);
    }
  }

  private static int revert(WorkspaceSession here, List<Path> paths) throws IOException {
    Optional<Checkin.Merge> merge = here.workspace().pendingMerge();
    List<Outcome> outcomes = Reversion.revert(here.workspace(), here.scope(paths));
    int status = here.report(outcomes);
    if (merge.isPresent()) {
      here.say(
          StringUtils.capitalize(merge.get().inWords())
              + (here.workspace().pendingMerge().isEmpty()
                  ? " is given up"
                  : " is still pending, and will count as whole; `weft revert` without paths gives it up"));
    } else if (outcomes.isEmpty()) {
      here.say("Nothing there is locked, changed or added");
    }
    return status;
  }
}
