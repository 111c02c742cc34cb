package weft.cli.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static weft.cli.context.Terminal.count;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.options.ZoneOption;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.accounts.NewUser;
import weft.protocol.history.ImportReport;
import weft.sccs.changelog.UserMap;
import weft.sccs.format.SccsException;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;
import weft.workspace.client.TreeImport;

/** Makes or continues a project from a directory, and says what became of each odd file. */
@Command(
    name = "import",
    description =
        "Create a project from a tree of s-files, plain files or both; or take that tree's new deltas.",
    footer = {
      "",
      "It ends by checking the project against the tree. It exits with 1 if a file was not taken; the others are taken all the same."
    })
public final class ImportCommand implements Action {
  @Parameters(index = "0", paramLabel = "DIR")
  Path directory = Path.of("");

  @Parameters(index = "1", paramLabel = "PROJECT")
  @Nullable ProjectName name;

  @Option(names = "--timezone", paramLabel = "ZONE", description = ZoneOption.HELP)
  @Nullable String timezone;

  @Option(
      names = "--usermap",
      paramLabel = "FILE",
      description = "Lines of a login of the s-files, and then the user that it stands for.")
  @Nullable Path userMap;

  @Option(
      names = {"-n", "--dry-run"},
      description = "Report what would happen, and store nothing.")
  boolean dryRun;

  @Override
  public int run(Context context) throws IOException {
    TreeImport.Options options =
        new TreeImport.Options(
            ZoneOption.named(timezone),
            userMap == null ? Map.of() : users(context.resolve(userMap)),
            dryRun);
    Gateway gateway = context.gateway();
    RemoteProject project = context.project(name);
    boolean exists = gateway.projects().stream().anyMatch(known -> known.name().equals(name));
    Terminal terminal = context.terminal();
    TreeImport.Result result =
        terminal.during(
            "Importing",
            () -> TreeImport.run(context.resolve(directory), project, exists, options));
    ImportReport report = result.report();
    for (ImportReport.Note note : result.notes()) {
      terminal.line("note: " + note.file() + ": " + note.cause());
    }
    for (ImportReport.Tally tally : report.commonOddities()) {
      terminal.line("note: " + count(tally.files(), "s-file") + " with " + tally.oddity());
    }
    noteUnknownLogins(terminal, report, Set.copyOf(gateway.userNames()));
    summarise(terminal, result, options.zone());
    boolean whole =
        complain(
            terminal,
            report.unreadable(),
            dryRun ? " would give no history" : " gave no history",
            "the bytes are kept in the project's attic; `weft export` writes them under SCCS/weft/attic/kept/");
    whole &=
        complain(
            terminal,
            result.leftOut(),
            " could not be imported",
            "mend each cause and import again, or check the content in from a workspace");
    whole &=
        complain(
            terminal,
            result.mismatches(),
            " failed the check against the source",
            "the server does not hold what was sent; an operator can run `weft doctor`");
    return whole ? OK : FAILED;
  }

  private static void noteUnknownLogins(Terminal terminal, ImportReport report, Set<String> users)
      throws IOException {
    List<String> unknown =
        report.authors().stream()
            .filter(author -> !author.name().isEmpty() && !users.contains(author.name()))
            .map(author -> author.name() + " (" + count(author.deltas(), "delta") + ")")
            .toList();
    if (!unknown.isEmpty()) {
      terminal.line(
          "note: unknown logins, which stay as authors' names unless --usermap maps them: "
              + String.join(", ", unknown));
    }
  }

  private void summarise(Terminal terminal, TreeImport.Result result, ZoneId zone)
      throws IOException {
    ImportReport report = result.report();
    if (result.repeated() && report.changesets() == 0) {
      terminal.line("There is nothing new for " + name);
    } else {
      terminal.line(
          "%s %s%s: %s and %s, with %s in %s"
              .formatted(
                  dryRun ? "Would import" : "Imported",
                  result.repeated() ? "more into " : "",
                  name,
                  count(report.histories(), "history"),
                  count(report.plainFiles(), "plain file"),
                  count(report.revisions(), "revision"),
                  count(report.changesets(), "changeset")));
    }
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
    if (dryRun) {
      terminal.line("This was a dry run: nothing was stored.");
    } else if (result.mismatches().isEmpty()) {
      terminal.line("Checked " + count(result.checked(), "revision") + " against the source.");
    }
  }

  /** Returns whether there was nothing to say. */
  private static boolean complain(
      Terminal terminal, List<ImportReport.Note> notes, String all, String hint) {
    notes.forEach(note -> terminal.problem(note.file() + ": " + note.cause(), null));
    if (!notes.isEmpty()) {
      terminal.problem(count(notes.size(), "file") + all, hint);
    }
    return notes.isEmpty();
  }

  private static Map<String, String> users(Path file) throws IOException {
    Map<String, String> users = new HashMap<>();
    try {
      UserMap.read(file)
          .all()
          .forEach((login, user) -> users.put(text(login), new NewUser(text(user)).name()));
    } catch (SccsException | ProblemException e) {
      throw Problem.Kind.INVALID.because(
          file + ": " + e.getMessage(), "give a login and then a Weft user's name on each line");
    }
    return users;
  }

  private static String text(String bytes) {
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }
}
