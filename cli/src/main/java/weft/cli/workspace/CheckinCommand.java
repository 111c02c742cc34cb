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
import weft.cli.context.Action;
import weft.cli.context.Context;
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
public final class CheckinCommand implements Action {
  @Option(
      names = {"-m", "--message"},
      paramLabel = "TEXT",
      description = "The comment. Without it, the editor that VISUAL or EDITOR names asks for one.")
  @Nullable String given;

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

  @Parameters(paramLabel = "PATH", description = WorkspaceAction.ALL_BY_DEFAULT)
  List<Path> paths = new ArrayList<>();

  @Override
  public int run(Context context) throws IOException {
    CommentDraft draft = given == null ? CommentDraft.edit(context, paths) : null;
    String comment = draft == null ? Objects.requireNonNull(given) : draft.text();
    int status = WorkspaceSession.run(context, here -> checkIn(here, comment));
    if (draft != null) {
      draft.discard();
    }
    return status;
  }

  private int checkIn(WorkspaceSession here, String comment) throws IOException {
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
