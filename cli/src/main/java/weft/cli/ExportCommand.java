package weft.cli;

import static weft.cli.Terminal.count;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.sccs.changelog.UserMap;
import weft.sccs.git.GitExport;
import weft.workspace.client.RemoteProject;
import weft.workspace.client.Transfers;

/** Takes histories out: a project as s-files, or local s-files as a git stream. */
@Command(
    name = "export",
    description = "Write a project's s-file tree, or turn local s-files into a git stream.",
    customSynopsis = {
      "weft export PROJECT --sccs DIR",
      "       weft export --from DIR --git [--timezone ZONE] [--usermap FILE]"
    })
final class ExportCommand implements Action {
  @Parameters(paramLabel = "PROJECT", arity = "0..1")
  @Nullable ProjectName name;

  @Option(
      names = "--sccs",
      paramLabel = "DIR",
      description = "Where to write the tree: a new or empty directory.")
  @Nullable Path target;

  @Option(
      names = "--from",
      paramLabel = "DIR",
      description = "A tree with SCCS folders. It needs no server.")
  @Nullable Path source;

  @Option(names = "--git", description = "Print a stream for `git fast-import`.")
  boolean git;

  @Option(names = "--timezone", paramLabel = "ZONE", description = Zones.HELP)
  @Nullable String timezone;

  @Option(
      names = "--usermap",
      paramLabel = "FILE",
      description = "Lines of a login and then `Name <address>`, as for sccslog.")
  @Nullable Path userMap;

  @Override
  public int run(Context context) throws IOException {
    if (name != null
        && target != null
        && source == null
        && !git
        && timezone == null
        && userMap == null) {
      return toSFiles(context, target);
    }
    if (name == null && target == null && source != null && git) {
      return toGit(context, source);
    }
    throw Problem.Kind.INVALID.because(
        name != null && git
            ? "--git for a project on a server is not in this release"
            : "export takes PROJECT --sccs DIR, or --from DIR --git",
        "`weft export PROJECT --sccs DIR` writes the s-files, and `weft export --from DIR --git` turns them into a git stream");
  }

  private int toSFiles(Context context, Path directory) throws IOException {
    RemoteProject project = context.project(name);
    int files =
        context
            .terminal()
            .during("Exporting", () -> Transfers.export(project, context.resolve(directory)));
    context.terminal().line("Exported " + count(files, "file") + " to " + directory);
    return OK;
  }

  private int toGit(Context context, Path directory) throws IOException {
    Terminal terminal = context.terminal();
    ZoneId zone = Zones.named(timezone);
    UserMap users = userMap == null ? UserMap.EMPTY : UserMap.read(context.resolve(userMap));
    List<GitExport.LeftOut> leftOut =
        terminal.during(
            "Exporting",
            () ->
                GitExport.write(
                    context.resolve(directory).toRealPath(), zone, users, terminal.bytes()));
    if (leftOut.isEmpty()) {
      return OK;
    }
    leftOut.forEach(file -> terminal.problem(file.file() + ": " + file.cause(), null));
    terminal.problem(
        "the stream is whole but for " + count(leftOut.size(), "s-file"),
        "mend each or move it out of the tree, and export again");
    return FAILED;
  }
}
