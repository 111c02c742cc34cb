package weft.cli;

import static weft.cli.Terminal.count;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.protocol.ProjectName;
import weft.protocol.history.ImportReport;
import weft.workspace.client.RemoteProject;
import weft.workspace.client.Transfers;

/** Creates a project from a directory, and says what became of each odd file. */
@Command(
    name = "import",
    description = "Create a project from a tree of s-files, plain files or both.",
    footer = {
      "",
      "It exits with 1 if a file gave no history; the project is created all the same."
    })
final class ImportCommand implements Action {
  @Parameters(index = "0", paramLabel = "DIR")
  Path directory = Path.of("");

  @Parameters(index = "1", paramLabel = "PROJECT")
  @Nullable ProjectName name;

  @Option(names = "--timezone", paramLabel = "ZONE", description = Zones.HELP)
  @Nullable String timezone;

  @Override
  public int run(Context context) throws IOException {
    ZoneId zone = Zones.named(timezone);
    RemoteProject project = context.project(name);
    Terminal terminal = context.terminal();
    Transfers.Imported imported =
        terminal.during(
            "Importing", () -> Transfers.importTree(context.resolve(directory), project, zone));
    ImportReport report = imported.report();
    for (ImportReport.Note note : report.oddities()) {
      terminal.line("note: " + note.file() + ": " + note.cause());
    }
    for (ImportReport.Tally tally : report.commonOddities()) {
      terminal.line("note: " + count(tally.files(), "s-file") + " with " + tally.oddity());
    }
    for (String folder : imported.passedOver()) {
      terminal.line(
          "note: "
              + folder
              + ": passed over, as a workspace or a version control tool's own folder");
    }
    terminal.line(
        "Imported %s: %s and %s, with %s in %s"
            .formatted(
                project.name(),
                count(report.histories(), "history"),
                count(report.plainFiles(), "plain file"),
                count(report.revisions(), "revision"),
                count(report.project().changeset(), "changeset")));
    if (report.histories() > 0) {
      terminal.line(
          "Dates that neither an s-file nor a log gives a zone were read as "
              + zone
              + "; --timezone gives another.");
    }
    if (report.keywordFiles() > 0) {
      terminal.line(
          count(report.keywordFiles(), "file")
              + (report.keywordFiles() == 1 ? " has" : " have")
              + " SCCS keywords, which workspaces do not expand.");
    }
    return reportLosses(terminal, report);
  }

  private static int reportLosses(Terminal terminal, ImportReport report) {
    report.unreadable().forEach(note -> terminal.problem(note.file() + ": " + note.cause(), null));
    if (!report.unreadable().isEmpty()) {
      terminal.problem(
          count(report.unreadable().size(), "file") + " gave no history",
          "the bytes are kept in the project's attic; `weft export` writes them under SCCS/weft/attic/kept/");
    }
    report.leftOut().forEach(note -> terminal.problem(note.file() + ": " + note.cause(), null));
    if (!report.leftOut().isEmpty()) {
      terminal.problem(
          count(report.leftOut().size(), "file") + " could not be imported",
          "add each to a workspace as a regular file with a UTF-8 name");
    }
    return report.unreadable().isEmpty() && report.leftOut().isEmpty() ? OK : FAILED;
  }
}
