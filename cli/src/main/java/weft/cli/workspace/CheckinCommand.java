package weft.cli.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Quick;
import weft.cli.context.Terminal;
import weft.cli.context.WorkspaceAction;
import weft.cli.context.WorkspaceSession;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.workspace.changes.Submission;

/** Commits a changeset. */
@Quick
@Command(
    name = "checkin",
    description = "Commit your changes as one changeset, and free their locks.")
public final class CheckinCommand extends WorkspaceAction {
  @Option(
      names = {"-m", "--message"},
      required = true,
      paramLabel = "TEXT",
      description = "The comment.")
  String comment = "";

  @Option(
      names = "--mr",
      paramLabel = "MR",
      split = "[,\\s]+",
      splitSynopsisLabel = ",",
      description = "Modification requests, which some files demand.")
  List<String> mrs = new ArrayList<>();

  @Option(
      names = "--release",
      paramLabel = "N",
      description = "Start release N in the changed files, whose next SID is then N.1.")
  @Nullable Integer release;

  @Parameters(paramLabel = "PATH", description = ALL_BY_DEFAULT)
  List<Path> paths = new ArrayList<>();

  @Override
  protected int run(WorkspaceSession here) throws IOException {
    if (comment.indexOf('\uFFFD') >= 0) {
      throw Problem.Kind.INVALID.because(
          "the comment is not UTF-8 text", "convert it, as with iconv -f latin1 -t utf-8");
    }
    Submission done =
        here.during(
            "Checking in",
            () ->
                Submission.run(
                    here.workspace(),
                    here.scope(paths),
                    new Submission.Remarks(comment, mrs, release)));
    for (Changeset.Change change : done.changeset().changes()) {
      here.say(
          here.shown(change.entry().path())
              + " "
              + (change.kind() == Changeset.Kind.DELETE ? "removed" : change.entry().sid())
              + (change.from() == null ? "" : " (from " + here.shown(change.from()) + ")"));
    }
    for (ProjectPath path : done.released()) {
      here.say(here.shown(path) + " was not changed, and is no longer locked");
    }
    for (ProjectPath path : done.stillLocked()) {
      here.say(
          here.shown(path)
              + " was not changed, and could not be unlocked; run `weft unedit` on it");
    }
    here.say(
        "Committed changeset "
            + done.changeset().number()
            + Terminal.on(done.changeset().branch()));
    return OK;
  }
}
