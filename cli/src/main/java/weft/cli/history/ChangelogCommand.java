package weft.cli.history;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.options.ReadTarget;
import weft.model.ProjectName;
import weft.workspace.client.RemoteProject;

/** Prints archive-service's changelog. */
@Command(name = "changelog", description = "Print the changelog, newest first, with times in UTC.")
public final class ChangelogCommand implements Action {
  @Parameters(paramLabel = "PROJECT", arity = "0..1", description = "By default, this workspace's.")
  @Nullable ProjectName name;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public int run(Context context) throws IOException {
    RemoteProject project = ReadTarget.of(context, name).project();
    if (json) {
      context.terminal().json(project.changelog());
    } else {
      project.changelogText(context.terminal().bytes());
    }
    return OK;
  }
}
