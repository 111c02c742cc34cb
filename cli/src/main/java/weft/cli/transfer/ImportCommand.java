package weft.cli.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static weft.model.Plural.count;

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
import weft.scratch.Scratch;
import weft.transfer.TreeImport;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** Makes or continues a project from a directory, and says what became of each odd file. */
@Command(
    name = "import",
    description =
        "Create a project from a tree of s-files, plain files or both; or take that tree's new deltas.",
    footer = {
      "",
      "The project appears once the server has checked what it stored against the tree. After an interruption, the same command goes on from what has arrived. It exits with 1 if a file was not taken; the others are taken all the same."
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
    ZoneId zone = ZoneOption.named(timezone);
    Map<String, String> users = userMap == null ? Map.of() : users(context.resolve(userMap));
    Gateway gateway = context.gateway();
    RemoteProject project = context.project(name);
    boolean exists = gateway.projects().stream().anyMatch(known -> known.name().equals(name));
    TreeImport.Options options = new TreeImport.Options(zone, users, exists, dryRun);
    try (Scratch scratch = Scratch.onDisk()) {
      TreeImport.Result result =
          context
              .terminal()
              .during(
                  "Importing",
                  () -> TreeImport.run(context.resolve(directory), project, options, scratch));
      return print(context.terminal(), result, options, Set.copyOf(gateway.userNames()));
    }
  }

  private int print(
      Terminal terminal, TreeImport.Result result, TreeImport.Options options, Set<String> users)
      throws IOException {
    ImportReport report = result.report();
    if (result.resumed() > 0) {
      terminal.line(
          "note: the server had " + count(result.resumed(), "file") + " from an earlier try");
    }
    for (ImportReport.Note note : result.notes()) {
      terminal.line("note: " + note.file() + ": " + note.cause());
    }
    for (ImportReport.Tally tally : report.commonOddities()) {
      terminal.line("note: " + count(tally.files(), "s-file") + " with " + tally.oddity());
    }
    noteUnknownLogins(terminal, report, users);
    summarise(terminal, report, options);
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
    if (report.unlisted() > 0) {
      terminal.problem(
          count(report.unlisted(), "more file") + " had such faults, too many to list", null);
    }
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

  private void summarise(Terminal terminal, ImportReport report, TreeImport.Options options)
      throws IOException {
    if (options.repeat() && report.changesets() == 0) {
      terminal.line("There is nothing new for " + name);
    } else {
      terminal.line(
          "%s %s%s: %s and %s, with %s in %s"
              .formatted(
                  dryRun ? "Would import" : "Imported",
                  options.repeat() ? "more into " : "",
                  name,
                  count(report.histories(), "history"),
                  count(report.plainFiles(), "plain file"),
                  count(report.revisions(), "revision"),
                  count(report.changesets(), "changeset")));
    }
    if (report.histories() > 0) {
      terminal.line(
          "Dates that neither an s-file nor a log gives a zone were read as "
              + options.zone()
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
    } else {
      terminal.line("Checked " + count(report.checked(), "revision") + " against the source.");
    }
  }

  /** Returns whether there was nothing to say. */
  private static boolean complain(
      Terminal terminal, Iterable<ImportReport.Note> notes, String all, String hint) {
    long files = 0;
    for (ImportReport.Note note : notes) {
      terminal.problem(note.file() + ": " + note.cause(), null);
      files++;
    }
    if (files > 0) {
      terminal.problem(count(files, "file") + all, hint);
    }
    return files == 0;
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
