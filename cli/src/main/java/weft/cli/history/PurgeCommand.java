package weft.cli.history;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.client.Pages;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.archive.Disc;
import weft.protocol.operations.Purge;
import weft.workspace.Workspace;
import weft.workspace.Workspaces;
import weft.workspace.client.Archives;
import weft.workspace.client.RemoteProject;

/** Removes revisions' content for good, and follows up the copies that still have it. */
@Command(
    name = "purge",
    description =
        "Remove the content of revisions for good, such as a password that was checked in.",
    sortOptions = false,
    footer = {
      "",
      "Comments, names and digests stay. Whoever has seen a secret still knows it, so change it too."
    })
public final class PurgeCommand implements Action {
  private static final int SECONDS_TO_WAIT = 120;
  private static final int NAMED = 20;

  @Parameters(
      index = "0",
      paramLabel = "PATH",
      arity = "0..1",
      description = "The file, also if it was deleted or renamed.")
  @Nullable String path;

  @Option(
      names = {"-r", "--revision"},
      paramLabel = "SID",
      split = ",",
      description = "The revisions. More can follow it.")
  List<String> sids = new ArrayList<>();

  @Parameters(index = "1..*", paramLabel = "SID", hidden = true)
  List<String> moreSids = new ArrayList<>();

  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "It stays on record, so leave the secret out.")
  @Nullable String reason;

  @Option(names = "--yes", description = "Do it. Otherwise it only shows what it would do.")
  boolean yes;

  @Option(
      names = "--at",
      paramLabel = "WHERE",
      description = "A point at which the file had that path, if several files have had it.")
  @Nullable String at;

  @Option(
      names = "--project",
      paramLabel = "PROJECT",
      description = "By default, this workspace's. With it, PATH starts at the project's root.")
  @Nullable ProjectName name;

  @Option(
      names = "--list",
      description = "List the purges, and the copies that still have their content.")
  boolean list;

  @Option(names = "--json", description = "Print that list as JSON.")
  boolean json;

  @Option(
      names = "--destroyed",
      paramLabel = "COPY",
      description = "Record that a disc, remote copy or backup of that list is destroyed.")
  List<String> destroyed = new ArrayList<>();

  @Override
  public int run(Context context) throws IOException {
    Terminal terminal = context.terminal();
    if ((path != null ? 1 : 0) + (list ? 1 : 0) + (destroyed.isEmpty() ? 0 : 1) != 1
        || (path != null && (sids.isEmpty() || reason == null || json))) {
      throw Problem.Kind.INVALID.because(
          "give PATH with -r SID and --reason, or else --list, or else --destroyed");
    }
    for (String copy : destroyed) {
      context.gateway().archives().recordDestroyed(copy);
      terminal.line(copy + " is on record as destroyed");
    }
    if (list) {
      list(context, context.project(name));
    }
    return path == null ? OK : purge(context, context.project(name), path);
  }

  private int purge(Context context, RemoteProject project, String typed) throws IOException {
    Terminal terminal = context.terminal();
    Purge.Request request =
        new Purge.Request(
            pathOf(context, typed),
            at,
            Stream.concat(sids.stream(), moreSids.stream()).map(Sid::parse).toList(),
            requireNonNull(reason));
    Purge purge =
        terminal.during("Purging", () -> project.history().purge(project.name(), yes, request));
    String what =
        purge.path()
            + " "
            + purge.sids().stream().map(Sid::toString).collect(Collectors.joining(", "));
    terminal.line(
        purge.changeset() == null
            ? "This would purge " + what + ". Every other revision stays as it is."
            : "Purged " + what + ", on record as changeset " + purge.changeset());
    if (!purge.sharing().isEmpty()) {
      terminal.line(
          "Of the "
              + Plural.count(purge.lines(), "line")
              + " that came in with that, these revisions hold some too, and keep them:");
      for (Purge.Sharing other : purge.sharing()) {
        terminal.line("  " + other.sid() + "  " + Plural.count(other.lines(), "line"));
      }
    }
    if (!purge.copies().isEmpty()) {
      terminal.line(
          "These have the same content or are stashed edits of it, and keep it: "
              + Terminal.printable(String.join(", ", purge.copies())));
    }
    if (purge.changeset() == null) {
      terminal.line("Nothing was changed. Add --yes to do it, which cannot be undone.");
      return OK;
    }
    Archives archives = context.gateway().archives();
    // If any archive has the content, the server replaces it by itself.
    if (archives.purgedCopies(project.name()).isEmpty()) {
      archives.run(project.name(), null, null, true);
    }
    boolean swept = terminal.during("Clearing the server's store", () -> awaitSweep(project));
    terminal.line(
        "A fresh full archive is under way. Each workspace drops the content at its next update.");
    remaining(terminal, archives, project);
    if (!swept) {
      terminal.problem(
          "the server's store still has the old files, since an archive or a request is using them",
          "they go by themselves; `weft purge --list` says when they have");
    }
    return swept ? OK : FAILED;
  }

  private ProjectPath pathOf(Context context, String typed) throws IOException {
    if (name != null) {
      return new ProjectPath(typed);
    }
    try (Workspace workspace = Workspaces.open(context.directory())) {
      return workspace
          .pathOf(context.resolve(Path.of(typed)))
          .orElseThrow(
              () -> Problem.Kind.INVALID.because("a purge is of one file", "give its path"));
    }
  }

  private static List<Purge.Done> purges(RemoteProject project) {
    return Pages.stream(
            Purge.Done::changeset,
            before -> project.history().purges(project.name(), before, Limits.PAGE))
        .toList();
  }

  private static boolean awaitSweep(RemoteProject project) throws IOException {
    for (int tries = 0; tries < 4 * SECONDS_TO_WAIT; tries++) {
      if (purges(project).stream().allMatch(Purge.Done::swept)) {
        return true;
      }
      try {
        Thread.sleep(Duration.ofMillis(250));
      } catch (InterruptedException _) {
        throw new InterruptedIOException("the wait was interrupted");
      }
    }
    return false;
  }

  private void list(Context context, RemoteProject project) throws IOException {
    Terminal terminal = context.terminal();
    List<Purge.Done> purges = purges(project);
    if (json) {
      terminal.json(purges.stream());
    } else if (purges.isEmpty()) {
      terminal.line("Nothing of " + project.name() + " has been purged.");
    } else {
      terminal.table(
          List.of("CHANGESET", "WHEN", "BY", "REVISIONS", "IN THE STORE", "REASON"),
          purges.stream()
              .map(
                  each ->
                      List.of(
                          String.valueOf(each.changeset()),
                          Terminal.time(each.time()),
                          each.author(),
                          each.revisions().stream().limit(NAMED).collect(Collectors.joining(", ")),
                          each.swept() ? "gone" : "not yet gone",
                          each.reason()))
              .toList());
      remaining(terminal, context.gateway().archives(), project);
    }
  }

  private static void remaining(Terminal terminal, Archives archives, RemoteProject project)
      throws IOException {
    List<String> copies =
        Stream.concat(
                archives.purgedCopies(project.name()).stream().map(Disc::withPlace),
                purges(project).stream().flatMap(purge -> purge.backups().stream()))
            .distinct()
            .toList();
    terminal.line(
        copies.isEmpty()
            ? "No disc, remote copy or backup is known to have the content."
            : "These still have the content. Once the fresh archive is safe, Weft deletes its own files among them. Destroy each other one, and run `weft purge --destroyed NAME`:");
    for (String copy : copies) {
      terminal.line("  " + Terminal.printable(copy));
    }
  }
}
