package weft.cli.history;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.history.NewComment;
import weft.workspace.client.RemoteProject;

/** Corrects a comment. */
@Command(
    name = "comment",
    description = "Correct the comment of your changeset, by a later changeset.",
    footer = {
      "",
      "The project's administrators can correct anyone's. The first comment stays on record."
    })
public final class CommentCommand implements Action {
  @Parameters(paramLabel = "N", description = "The changeset's number.")
  long number;

  @Option(
      names = {"-m", "--message"},
      required = true,
      paramLabel = "TEXT",
      description = "The new comment.")
  String comment = "";

  @Option(names = "--project", paramLabel = "PROJECT", description = "For use outside a workspace.")
  @Nullable ProjectName name;

  @Override
  public int run(Context context) throws IOException {
    RemoteProject project = context.project(name);
    Changeset made =
        project.history().correctComment(project.name(), number, new NewComment(comment));
    context
        .terminal()
        .line("Changeset " + made.number() + " corrects the comment of changeset " + number);
    return OK;
  }
}
