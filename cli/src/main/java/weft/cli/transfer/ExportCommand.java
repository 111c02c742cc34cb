package weft.cli.transfer;

import static weft.model.Plural.count;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.options.ZoneOption;
import weft.files.Trees;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.sccs.changelog.UserMap;
import weft.sccs.git.GitExport;
import weft.workspace.client.RemoteProject;
import weft.workspace.client.Transfers;

/** Takes histories out, as s-files or as a git stream. */
@Command(
    name = "export",
    description =
        "Write a project's s-file tree, or print a project or local s-files as a git stream.",
    customSynopsis = {
      "weft export PROJECT --sccs DIR",
      "       weft export PROJECT --git [--usermap FILE]",
      "       weft export --from DIR --git [--timezone ZONE] [--usermap FILE]"
    })
public final class ExportCommand implements Action {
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

  @Option(names = "--timezone", paramLabel = "ZONE", description = ZoneOption.HELP)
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
    if (git
        && target == null
        && (name == null ? source != null : (source == null && timezone == null))) {
      return toGit(context);
    }
    throw Problem.Kind.INVALID.because(
        "export takes PROJECT --sccs DIR, PROJECT --git, or --from DIR --git",
        "--timezone is for --from alone, since a project's times are instants; --usermap is for --git");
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

  private int toGit(Context context) throws IOException {
    Terminal terminal = context.terminal();
    ZoneId zone = ZoneOption.named(timezone);
    UserMap users = userMap == null ? UserMap.EMPTY : UserMap.read(context.resolve(userMap));
    List<GitExport.LeftOut> leftOut =
        terminal.during(
            "Exporting",
            () ->
                source == null
                    ? projectToGit(context, users)
                    : GitExport.write(
                        context.resolve(source).toRealPath(), zone, users, terminal.bytes()));
    if (leftOut.isEmpty()) {
      return OK;
    }
    leftOut.forEach(file -> terminal.problem(file.file() + ": " + file.cause(), null));
    terminal.problem(
        "the stream is whole but for " + count(leftOut.size(), "s-file"),
        "mend each or move it out of the tree, and export again");
    return FAILED;
  }

  private List<GitExport.LeftOut> projectToGit(Context context, UserMap users) throws IOException {
    Path copy = Files.createTempDirectory("weft-export");
    try {
      Transfers.export(context.project(name), copy);
      return GitExport.writeExported(copy, users, context.terminal().bytes());
    } finally {
      Trees.delete(copy);
    }
  }
}
