package weft.cli.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import weft.cli.context.Context;
import weft.cli.context.UserProgram;
import weft.files.TemporaryFolder;
import weft.protocol.Problem;
import weft.workspace.Outcome;
import weft.workspace.Workspace;
import weft.workspace.merge.MergeSides;
import weft.workspace.merge.Resolution;
import weft.workspace.report.Differences;
import weft.workspace.state.PathScope;
import weft.workspace.state.WorkspaceReason;

/** Hands files to the user's own tools for comparing and merging. */
final class UserTools {
  /** The shell's status for a program that it cannot run is this or more. */
  private static final int NOT_RUN = 126;

  private UserTools() {}

  /** Gives the tool the old and the new file. A side that does not exist is an empty file. */
  static Differences.Sink diff(Context context) {
    UserProgram tool = tool(context, "WEFT_DIFF_TOOL", "meld, or diff -y");
    return new Differences.WholeFiles(
        (before, after) -> {
          int status = tool.run(before, after);
          if (status >= NOT_RUN) {
            throw tool.failure(status, "check that it is installed");
          }
        });
  }

  /** Gives the tool yours, the ancestor, theirs, and the working file, in which it must save. */
  static List<Outcome> merge(Context context, Workspace workspace, PathScope scope)
      throws IOException {
    UserProgram tool =
        tool(context, "WEFT_MERGE_TOOL", "a script that takes MINE ANCESTOR THEIRS RESULT");
    List<MergeSides> files = MergeSides.in(workspace, scope);
    if (files.isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "no file there has lines in conflict", WorkspaceReason.NO_CONFLICTS);
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (MergeSides file : files) {
      Path result = workspace.files().fileOf(file.path());
      String name = String.valueOf(result.getFileName());
      try (TemporaryFolder work = new TemporaryFolder("weft-merge-")) {
        int status =
            tool.run(
                Files.copy(file.mine(), work.path().resolve("mine-" + name)),
                Files.write(
                    work.path().resolve("ancestor-" + name),
                    workspace.contents().bytes(file.ancestor())),
                Files.write(
                    work.path().resolve("theirs-" + name),
                    workspace.contents().bytes(file.theirs())),
                result);
        if (status != 0) {
          throw tool.failure(
              status,
              workspace.shown(file.path())
                  + " is as the tool left it; run the command again, or edit the file");
        }
      }
      outcomes.addAll(
          Resolution.resolve(
              workspace, new PathScope(List.of(file.path().value())), Resolution.Choice.AS_IT_IS));
    }
    return outcomes;
  }

  private static UserProgram tool(Context context, String variable, String example) {
    return UserProgram.named(context, variable)
        .orElseThrow(
            () ->
                Problem.Kind.INVALID.because(
                    "--tool needs " + variable + ", which is not set",
                    "set it to your tool, such as " + example));
  }
}
