package weft.cli;

import static weft.cli.Terminal.count;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Changeset;
import weft.protocol.history.TreeEntry;
import weft.workspace.Additions;
import weft.workspace.Differences;
import weft.workspace.Edits;
import weft.workspace.Scope;
import weft.workspace.Status;
import weft.workspace.Submission;
import weft.workspace.Update;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;

/** The commands that work on a workspace, from any of its directories. */
final class WorkspaceCommands {
  private WorkspaceCommands() {}

  /** An open workspace, and how its paths look from where the user stands. */
  record Here(Context context, Workspace workspace, Path directory) {
    Scope scope(List<Path> paths) throws IOException {
      return workspace.scope(paths.stream().map(directory::resolve).toList());
    }

    RemoteProject project() throws IOException {
      return context.gateway().project(workspace.project());
    }

    String shown(Object path) {
      return directory.relativize(workspace.root().resolve(path.toString())).toString();
    }

    void say(String line) throws IOException {
      context.terminal().line(line);
    }
  }

  abstract static class InWorkspace implements Action {
    abstract int run(Here here) throws IOException;

    @Override
    public final int run(Context context) throws IOException {
      try (Workspace workspace = Workspace.open(context.directory())) {
        return run(new Here(context, workspace, context.directory().toRealPath()));
      }
    }
  }

  @Command(
      name = "checkout",
      description = "Make a workspace. Its files are read-only until `weft edit`.")
  static final class Checkout implements Action {
    @Parameters(index = "0", paramLabel = "PROJECT")
    @Nullable ProjectName name;

    @Parameters(index = "1", paramLabel = "DIR")
    Path directory = Path.of("");

    @Override
    public int run(Context context) throws IOException {
      RemoteProject project = context.project(name);
      try (Workspace workspace = Workspace.create(context.resolve(directory), project)) {
        Update update =
            context.terminal().during("Checking out", () -> Update.run(workspace, project));
        context
            .terminal()
            .line(
                "Checked out "
                    + count(update.fetched().size(), "file")
                    + " of "
                    + project.name()
                    + " at changeset "
                    + update.changeset());
        return reportKept(new Here(context, workspace, workspace.root()), update);
      }
    }
  }

  @Command(
      name = "update",
      description = "Fetch other people's changes, and missing files. It never overwrites yours.")
  static final class UpdateFiles extends InWorkspace {
    @Override
    int run(Here here) throws IOException {
      Update update =
          here.context()
              .terminal()
              .during("Updating", () -> Update.run(here.workspace(), here.project()));
      for (TreeEntry file : update.fetched()) {
        here.say("updated " + here.shown(file.path()) + " " + file.sid());
      }
      here.say(
          "At changeset "
              + update.changeset()
              + (update.kept().isEmpty()
                  ? ""
                  : ", but for " + count(update.kept().size(), "file")));
      return reportKept(here, update);
    }
  }

  @Command(
      name = "edit",
      description = "Lock files, all or none, and make them current and writable.")
  static final class Edit extends InWorkspace {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
    List<Path> paths = new ArrayList<>();

    @Override
    int run(Here here) throws IOException {
      for (Edits.Opened file : Edits.edit(here.workspace(), here.project(), here.scope(paths))) {
        here.say(
            "locked "
                + here.shown(file.path())
                + " "
                + file.sid()
                + (file.fetched() ? " (updated first)" : ""));
      }
      return OK;
    }
  }

  @Command(
      name = "unedit",
      description = "Give up locks and additions. Changes are saved beside each file.")
  static final class Unedit extends InWorkspace {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
    List<Path> paths = new ArrayList<>();

    @Override
    int run(Here here) throws IOException {
      List<Edits.Closed> closed = Edits.unedit(here.workspace(), here.project(), here.scope(paths));
      for (Edits.Closed file : closed) {
        String outcome = file.wasAdded() ? " is no longer added; the file stays" : " is closed";
        here.say(
            here.shown(file.path())
                + outcome
                + (file.saved() == null
                    ? ""
                    : "; your changes are in " + here.shown(file.saved())));
      }
      if (closed.isEmpty()) {
        here.say("Nothing there is locked, changed or added");
      }
      return OK;
    }
  }

  @Command(name = "add", description = "Stage new files for the next check-in.")
  static final class Add extends InWorkspace {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
    List<Path> paths = new ArrayList<>();

    @Override
    int run(Here here) throws IOException {
      List<ProjectPath> added = Additions.add(here.workspace(), here.scope(paths));
      for (ProjectPath path : added) {
        here.say("added " + here.shown(path));
      }
      if (added.isEmpty()) {
        here.say("There is no new file there");
      }
      return OK;
    }
  }

  @Command(
      name = "status",
      description = "List the files that are locked, changed, added, missing or unknown.")
  static final class ShowStatus extends InWorkspace {
    @Parameters(
        paramLabel = "PATH",
        description = "Files or folders. By default, the whole workspace.")
    List<Path> paths = new ArrayList<>();

    @Option(names = "--json", description = "Print JSON, with paths from the workspace's root.")
    boolean json;

    @Override
    int run(Here here) throws IOException {
      List<Status> files = Status.of(here.workspace(), here.scope(paths));
      if (json) {
        here.context().terminal().json(files.stream());
        return OK;
      }
      for (Status file : files) {
        String word =
            file.kind() == Status.Kind.UNCHANGED
                ? "locked"
                : file.kind().name().toLowerCase(Locale.ROOT);
        here.say(
            "%-9s %s%s"
                .formatted(
                    word,
                    here.shown(file.path()),
                    file.kind() == Status.Kind.MODIFIED && !file.locked() ? " (not locked)" : ""));
      }
      return OK;
    }
  }

  @Command(name = "diff", description = "Show your changes as a unified diff.")
  static final class Diff extends InWorkspace {
    @Parameters(
        paramLabel = "PATH",
        description = "Files or folders. By default, the whole workspace.")
    List<Path> paths = new ArrayList<>();

    @Override
    int run(Here here) throws IOException {
      Differences.write(
          here.workspace(), here.project(), here.scope(paths), here.context().terminal().bytes());
      return OK;
    }
  }

  @Command(
      name = "checkin",
      description = "Commit changed and added files as one changeset, and free their locks.")
  static final class CheckIn extends InWorkspace {
    @Option(
        names = {"-m", "--message"},
        required = true,
        paramLabel = "TEXT",
        description = "The comment.")
    String comment = "";

    @Parameters(
        paramLabel = "PATH",
        description = "Files or folders. By default, the whole workspace.")
    List<Path> paths = new ArrayList<>();

    @Override
    int run(Here here) throws IOException {
      if (comment.indexOf('\uFFFD') >= 0) {
        throw Problem.Kind.INVALID.because(
            "the comment is not UTF-8 text", "convert it, as with iconv -f latin1 -t utf-8");
      }
      Submission done =
          here.context()
              .terminal()
              .during(
                  "Checking in",
                  () ->
                      Submission.run(here.workspace(), here.project(), here.scope(paths), comment));
      for (Changeset.Change change : done.changeset().changes()) {
        here.say(here.shown(change.entry().path()) + " " + change.entry().sid());
      }
      for (ProjectPath path : done.released()) {
        here.say(here.shown(path) + " was not changed, and is no longer locked");
      }
      for (ProjectPath path : done.stillLocked()) {
        here.say(
            here.shown(path)
                + " was not changed, and could not be unlocked; run `weft unedit` on it");
      }
      here.say("Committed changeset " + done.changeset().number());
      return OK;
    }
  }

  private static int reportKept(Here here, Update update) {
    if (update.kept().isEmpty()) {
      return Action.OK;
    }
    update
        .kept()
        .forEach(
            kept ->
                here.context()
                    .terminal()
                    .problem(
                        here.shown(kept.path()) + " was left as it is: " + kept.cause(), null));
    here.context()
        .terminal()
        .problem(
            count(update.kept().size(), "file") + " could not be updated",
            "move aside what is in the way; for a file that you changed, " + Edits.CATCH_UP);
    return Action.FAILED;
  }
}
