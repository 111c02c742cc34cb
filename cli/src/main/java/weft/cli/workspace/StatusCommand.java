package weft.cli.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Quick;
import weft.cli.context.Terminal;
import weft.cli.context.WorkspaceAction;
import weft.cli.context.WorkspaceSession;
import weft.files.PathFaults;
import weft.protocol.history.Checkin;
import weft.workspace.report.Status;

/** Lists what is not simply as it was fetched. */
@Quick
@Command(
    name = "status",
    description =
        "List the files that are locked, changed, in conflict, missing or unknown. It needs no server.")
public final class StatusCommand implements Action {
  @Parameters(paramLabel = "PATH", description = WorkspaceAction.ALL_BY_DEFAULT)
  List<Path> paths = new ArrayList<>();

  @Option(names = "--json", description = "Print JSON, with paths from the workspace's root.")
  boolean json;

  @Override
  public int run(Context context) throws IOException {
    return WorkspaceSession.read(
        context,
        here -> {
          PathFaults faults = new PathFaults();
          print(here, Status.of(here.workspace(), here.scope(paths), faults));
          faults.throwIfAny();
          return OK;
        });
  }

  private void print(WorkspaceSession here, List<Status> files) throws IOException {
    if (json) {
      here.terminal().json(files.stream());
      return;
    }
    Optional<Checkin.Merge> merge = here.workspace().pendingMerge();
    if (merge.isPresent()) {
      here.say(
          merge.get().pick()
              ? "picking   changeset " + merge.get().changeset() + " from " + merge.get().branch()
              : "merging   "
                  + merge.get().branch()
                  + " as of changeset "
                  + merge.get().changeset());
    }
    for (Status file : files) {
      String word =
          file.kind() != Status.Kind.UNCHANGED
              ? Terminal.word(file.kind())
              : file.locked() ? "locked" : "taken";
      here.say(Terminal.padded(word, 9) + " " + here.shown(file.path()) + remarks(here, file));
    }
  }

  private static String remarks(WorkspaceSession here, Status file) {
    StringJoiner remarks = new StringJoiner("; ", " (", ")").setEmptyValue("");
    if (file.from() != null) {
      remarks.add("from " + here.shown(file.from()));
    }
    if (file.conflict() != null) {
      remarks.add(file.conflict());
    }
    if (file.takenBy() != null) {
      remarks.add("lock taken by " + file.takenBy().user() + ": " + file.takenBy().reason());
    } else if (file.kind() == Status.Kind.MODIFIED && !file.locked()) {
      remarks.add("not locked");
    }
    return remarks.toString();
  }
}
