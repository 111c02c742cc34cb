package weft.cli.transfer;

import static weft.model.Plural.count;

import java.io.IOException;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import weft.cli.context.Action;
import weft.cli.context.Terminal;
import weft.convert.Authors;
import weft.convert.Conversion;
import weft.model.ProjectName;
import weft.protocol.history.ImportReport;
import weft.transfer.HistoryImport;
import weft.transfer.TreeImport;

/**
 * Says what an import has made, and what became of each odd file.
 *
 * @param users the server's
 */
record ImportSummary(
    Terminal terminal, ProjectName name, boolean repeat, boolean dryRun, Set<String> users) {
  private static final int MOST_AUTHORS = 50;

  /** Returns the exit status. {@code zone} is that of the dates which name none. */
  int print(TreeImport.Result result, ZoneId zone) throws IOException {
    ImportReport report = result.report();
    if (result.resumed() > 0) {
      terminal.line(
          "note: the server had " + count(result.resumed(), "file") + " from an earlier try");
    }
    note(result.notes());
    for (ImportReport.Tally tally : report.commonOddities()) {
      terminal.line("note: " + count(tally.files(), "s-file") + " with " + tally.oddity());
    }
    noteUnknown(
        "logins",
        report.authors().stream()
            .filter(
                author ->
                    !author.name().isEmpty()
                        && !users.contains(author.name())
                        && !author.name().endsWith(">"))
            .map(author -> author.name() + " (" + count(author.deltas(), "delta") + ")")
            .toList());
    total(
        report.changesets(),
        "%s and %s, with %s in %s"
            .formatted(
                count(report.histories(), "history"),
                count(report.plainFiles(), "plain file"),
                count(report.revisions(), "revision"),
                count(report.changesets(), "changeset")));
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
    checked(count(report.checked(), "revision"));
    boolean whole =
        complain(
            report.unreadable(),
            "file",
            dryRun ? " would give no history" : " gave no history",
            "the bytes are kept in the project's attic; `weft export` writes them under SCCS/weft/attic/kept/");
    whole &=
        complain(
            result.leftOut(),
            "file",
            " could not be imported",
            "mend each cause and import again, or check the content in from a workspace");
    if (report.unlisted() > 0) {
      terminal.problem(
          count(report.unlisted(), "more file") + " had such faults, too many to list", null);
    }
    return whole ? Action.OK : Action.FAILED;
  }

  /** Returns the exit status. */
  int print(HistoryImport.Result result, Authors authors) throws IOException {
    note(result.remarks().notes());
    for (String line : result.remarks().counts()) {
      terminal.line("note: " + line);
    }
    noteUnknown(
        "authors", authors.unmapped().stream().filter(author -> !users.contains(author)).toList());
    Conversion.Totals totals = result.totals();
    total(
        totals.changesets(),
        "%s in %s, with %s and %s. The trunk is %s."
            .formatted(
                count(totals.revisions(), "revision"),
                count(totals.changesets(), "changeset"),
                count(totals.branches(), "branch"),
                count(totals.tags(), "tag"),
                result.trunk()));
    checked(
        count(totals.revisions(), "revision")
            + ", and the newest files of "
            + count(result.compared(), "branch")
            + ",");
    return complain(
            result.remarks().leftOut(),
            "thing",
            dryRun ? " would be left out" : " could not be imported",
            "the rest "
                + (dryRun ? "would be" : "is")
                + " in the project; keep the source for these")
        ? Action.OK
        : Action.FAILED;
  }

  private void note(Iterable<ImportReport.Note> notes) throws IOException {
    for (ImportReport.Note note : notes) {
      terminal.line("note: " + note.file() + ": " + note.cause());
    }
  }

  private void noteUnknown(String what, List<String> unknown) throws IOException {
    if (!unknown.isEmpty()) {
      terminal.line(
          "note: unknown "
              + what
              + ", which stay as authors' names unless --usermap maps them: "
              + String.join(", ", unknown.stream().limit(MOST_AUTHORS).toList())
              + (unknown.size() > MOST_AUTHORS
                  ? ", and " + (unknown.size() - MOST_AUTHORS) + " more"
                  : ""));
    }
  }

  private void total(long changesets, String what) throws IOException {
    terminal.line(
        repeat && changesets == 0
            ? "There is nothing new for " + name
            : (dryRun ? "Would import " : "Imported ")
                + (repeat ? "more into " : "")
                + name
                + ": "
                + what);
  }

  private void checked(String what) throws IOException {
    terminal.line(
        dryRun
            ? "This was a dry run: nothing was stored."
            : "Checked " + what + " against the source.");
  }

  /** Returns whether there was nothing to say. */
  private boolean complain(
      Iterable<ImportReport.Note> notes, String noun, String all, String hint) {
    long count = 0;
    for (ImportReport.Note note : notes) {
      terminal.problem(Terminal.printable(note.file()) + ": " + note.cause(), null);
      count++;
    }
    if (count > 0) {
      terminal.problem(count(count, noun) + all, hint);
    }
    return count == 0;
  }
}
