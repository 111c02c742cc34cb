package weft.cli.history;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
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
import weft.cli.context.Terminal;
import weft.cli.options.PointOptions;
import weft.cli.options.RangeOptions;
import weft.cli.options.ReadTarget;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.archive.KeptArchive;

/** Lists changesets. */
@Quick
@Command(
    name = "log",
    description = "List the changesets that led to this workspace's branch, newest first.")
public final class LogCommand implements Action {
  @Parameters(
      paramLabel = "PATH",
      arity = "0..1",
      description = "A folder, or a file, which is followed through its renames.")
  @Nullable Path path;

  @Option(
      names = {"-n", "--limit"},
      paramLabel = "COUNT",
      description = "At most this many.")
  long limit = Long.MAX_VALUE;

  @Mixin PointOptions when = new PointOptions();

  @Mixin RangeOptions between = new RangeOptions();

  @Option(
      names = "--author",
      paramLabel = "TEXT",
      description = "Only those whose author has this text, in any case.")
  @Nullable String author;

  @Option(
      names = "--grep",
      paramLabel = "PATTERN",
      description = "Only those whose comment or MRs match this regular expression, in any case.")
  @Nullable String grep;

  @Option(names = "--all", description = "Those of all branches.")
  boolean all;

  @Option(
      names = "--copies",
      description = "Also show on which discs and remote copies each is kept.")
  boolean copies;

  @Option(names = "--project", paramLabel = "PROJECT", description = ReadTarget.OUTSIDE)
  @Nullable ProjectName name;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public int run(Context context) throws IOException {
    if (limit < 1) {
      throw Problem.Kind.INVALID.because("-n must be 1 or more");
    }
    RangeOptions.Ends ends = between.ends();
    when.alsoAt(ends.single() ? ends.from() : ends.to());
    ReadTarget reading = ReadTarget.of(context, name, path);
    RefName branch = reading.line().branch();
    if (all && when.at(branch) != null) {
      throw Problem.Kind.INVALID.because("--all has no end", "leave it out, or give no end");
    }
    String since =
        ends.single() || ends.from() == null ? null : reading.start(ends.from()).orElse(null);
    Iterator<Changeset> changesets =
        reading
            .project()
            .log(reading.path(), all ? null : reading.at(when), since, author, grep, limit)
            .iterator();
    if (reading.path() != null
        && since == null
        && author == null
        && grep == null
        && !changesets.hasNext()) {
      throw Problem.Kind.NOT_FOUND.because(
          reading.path()
              + " is in no changeset of "
              + reading.project().name()
              + (all ? "" : " that led to " + reading.at(when)),
          "check the path");
    }
    if (json && copies) {
      throw Problem.Kind.INVALID.because(
          "--copies cannot be given with --json",
          "leave one out; the API's route `copies` gives them as JSON");
    } else if (json) {
      context.terminal().json(changesets);
      return OK;
    }
    List<KeptArchive> archives = copies ? reading.project().copies() : List.of();
    Pager.start(context, Colours.Style.LOG);
    while (changesets.hasNext()) {
      Changeset changeset = changesets.next();
      print(context.terminal(), changeset);
      if (copies) {
        printCopies(context.terminal(), KeptArchive.holding(archives, changeset.number()));
      }
      context.terminal().line("");
    }
    return OK;
  }

  private static void print(Terminal terminal, Changeset changeset) throws IOException {
    terminal.line(
        "changeset "
            + changeset.number()
            + "  "
            + Terminal.time(changeset.time())
            + "  "
            + changeset.author()
            + "  "
            + changeset.branch()
            + (changeset.source() == null ? "" : "  was " + changeset.source().revision()));
    for (String line : changeset.latestComment().lines().toList()) {
      terminal.line("    " + line);
    }
    if (changeset.correction() != null) {
      terminal.line("  comment corrected in changeset " + changeset.correction().changeset());
    }
    if (!changeset.mrs().isEmpty()) {
      terminal.line("  MR     " + String.join(" ", changeset.mrs()));
    }
    Changeset.Link link = changeset.link();
    if (link != null && link.kind().compareTo(Changeset.LinkKind.MERGE) > 0) {
      terminal.line("  " + link.inWords());
    } else if (link != null) {
      terminal.line(
          "  "
              + Terminal.padded(Terminal.word(link.kind()), 6)
              + (link.kind() == Changeset.LinkKind.BRANCH ? " from " : " ")
              + link.name()
              + " at changeset "
              + link.changeset());
    }
    for (Changeset.Change change : changeset.changes()) {
      terminal.line(
          "  "
              + Terminal.padded(Terminal.word(change.kind()), 6)
              + " "
              + change.entry().path()
              + " "
              + change.entry().sid()
              + (change.from() == null ? "" : " (from " + change.from() + ")"));
    }
  }

  private static void printCopies(Terminal terminal, List<KeptArchive> archives)
      throws IOException {
    if (archives.isEmpty()) {
      terminal.line("  kept   on no copy");
    }
    for (KeptArchive archive : archives) {
      for (KeptArchive.Copy copy : archive.copies()) {
        terminal.line(
            "  kept   "
                + copy.disc()
                + ", "
                + copy.inWords()
                + ", last read "
                + Terminal.time(copy.checked())
                + (archive.partial() ? "; it lacks damaged files" : ""));
      }
    }
    if (archives.size() == KeptArchive.SHOWN) {
      terminal.line("  kept   perhaps on older copies too, which `weft archive list` shows");
    }
  }
}
