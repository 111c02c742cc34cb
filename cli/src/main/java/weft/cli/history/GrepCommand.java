package weft.cli.history;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Colours;
import weft.cli.context.Context;
import weft.cli.context.Pager;
import weft.cli.options.PointOptions;
import weft.cli.options.ReadTarget;
import weft.model.ProjectName;
import weft.protocol.history.Matches;

/** Searches the checked-in files on the server. */
@Command(
    name = "grep",
    description = "Print the lines of checked-in text files that match a pattern.",
    footer = {
      "",
      "It searches the tip of this workspace's branch, and not your own changes. It exits with 1 if it finds nothing."
    })
public final class GrepCommand implements Action {
  @Parameters(
      index = "0",
      paramLabel = "PATTERN",
      description = "A regular expression, as for grep -E but without back-references.")
  String pattern = "";

  @Parameters(
      index = "1",
      paramLabel = "PATH",
      arity = "0..1",
      description = "A file or folder. By default, the whole project.")
  @Nullable Path path;

  @Option(
      names = {"-i", "--ignore-case"},
      description = "Let case not matter.")
  boolean ignoreCase;

  @Mixin PointOptions when = new PointOptions();

  @Option(names = "--project", paramLabel = "PROJECT", description = ReadTarget.OUTSIDE)
  @Nullable ProjectName name;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public int run(Context context) throws IOException {
    ReadTarget reading = ReadTarget.of(context, name, path);
    Iterator<Matches.Line> lines =
        reading.project().grep(pattern, ignoreCase, reading.path(), reading.at(when)).iterator();
    int status = lines.hasNext() ? OK : FAILED;
    if (json) {
      context.terminal().json(lines);
      return status;
    }
    Pager.start(context, Colours.Style.NONE);
    while (lines.hasNext()) {
      Matches.Line line = lines.next();
      context.terminal().line(line.path() + ":" + line.number() + ":" + line.text());
    }
    return status;
  }
}
