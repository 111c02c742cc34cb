package weft.cli.workspace;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Colours;
import weft.cli.context.Context;
import weft.cli.context.Pager;
import weft.cli.context.Quick;
import weft.cli.context.WorkspaceAction;
import weft.cli.context.WorkspaceSession;
import weft.cli.options.PointOptions;
import weft.cli.options.RangeOptions;
import weft.cli.options.ReadTarget;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.history.Revision;
import weft.sccs.diff.Text;
import weft.workspace.client.RemoteProject;
import weft.workspace.report.Differences;

/** Compares the working files with their bases, or any two points of the history. */
@Quick
@Command(
    name = "diff",
    description = "Show your changes, or those between two points, as a unified diff.",
    footer = {
      "",
      "With no option, it needs no server. With only a start, it ends at the working files. For one file, the points may be SIDs."
    })
public final class DiffCommand implements Action {
  @Parameters(paramLabel = "PATH", description = WorkspaceAction.ALL_BY_DEFAULT)
  List<Path> paths = new ArrayList<>();

  @Mixin RangeOptions between = new RangeOptions();

  @Option(names = "--project", paramLabel = "PROJECT", description = ReadTarget.OUTSIDE)
  @Nullable ProjectName name;

  @Option(
      names = "--tool",
      description = "Show each changed file in the program that WEFT_DIFF_TOOL names.")
  boolean tool;

  @Override
  public int run(Context context) throws IOException {
    RangeOptions.Ends ends = between.ends();
    String from = ends.from();
    if (!tool) {
      Pager.start(context, Colours.Style.DIFF);
    }
    Differences.Sink out =
        tool ? UserTools.diff(context) : new Differences.Unified(context.terminal().bytes());
    if (from == null) {
      if (ends.to() != null || name != null) {
        throw Problem.Kind.INVALID.because("the comparison has no start", "give --from");
      }
      return WorkspaceSession.read(
          context,
          here -> {
            Differences.local(here.workspace(), here.scope(paths), out);
            return OK;
          });
    }
    ReadTarget reading = ReadTarget.of(context, name, paths);
    RefName branch = reading.line().branch();
    List<TreeEntry> before = reading.start(from).map(at -> files(reading, at)).orElse(List.of());
    if (ends.to() == null && name == null) {
      return WorkspaceSession.read(
          context,
          here -> {
            Differences.since(before, here.workspace(), here.scope(paths), out);
            return OK;
          });
    }
    Differences.between(
        reading.project(),
        before,
        files(
            reading, PointOptions.end(requireNonNullElse(ends.to(), reading.line().at()), branch)),
        reading.scope(),
        out);
    return OK;
  }

  /** A tag may look like a SID, and then wins. */
  private static List<TreeEntry> files(ReadTarget reading, String at) {
    RemoteProject project = reading.project();
    if (reading.paths().size() != 1
        || !at.matches("\\d+\\.\\d+(\\.\\d+\\.\\d+)?")
        || project.refs().anyMatch(ref -> ref.name().value().equals(at))) {
      return project.tree(at).entries();
    }
    ProjectPath path = reading.file();
    Revision revision =
        project
            .revisions(path, reading.line().at())
            .filter(each -> each.sid().toString().equals(at))
            .findFirst()
            .orElseThrow(
                () ->
                    Problem.Kind.NOT_FOUND.because(
                        path + " has no revision " + at, "`weft log --all` on it lists them"));
    Mode mode =
        project.lookUp(reading.line().at(), List.of(path)).entries().stream()
            .map(TreeEntry::mode)
            .findFirst()
            .orElse(Mode.FILE);
    return List.of(
        new TreeEntry(
            path,
            revision.history(),
            Sid.parse(at),
            mode,
            revision.sha256(),
            revision.size(),
            revision.size() <= Text.MAX_BYTES));
  }
}
