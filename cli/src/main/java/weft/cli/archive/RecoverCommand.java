package weft.cli.archive;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.options.IdentityOption;
import weft.disc.DiscSet;
import weft.disc.Restore;
import weft.files.Trees;
import weft.transfer.Gathering;
import weft.transfer.Recovery;

/** Rebuilds a whole server from discs. */
@Command(
    name = "recover",
    description =
        "Give a new server its projects, accounts, locks, stashes, plans and catalogue back from discs or a remote store.",
    footer = {
      "",
      "Run it as admin. It can be stopped, and goes on when it is run again with the same --work. It exits with 1 if anything did not come back."
    })
public final class RecoverCommand implements Action {
  @Parameters(
      paramLabel = "SOURCE",
      arity = "1..*",
      description = RestoreCommand.SOURCES_AND_STORES)
  List<String> sources = new ArrayList<>();

  @Option(
      names = "--work",
      paramLabel = "DIR",
      description = "Where the files wait until the server has them. By default, weft-recovery.")
  Path work = Path.of("weft-recovery");

  @Mixin IdentityOption identity = new IdentityOption();
  @Mixin DiscChanging changing = new DiscChanging();

  @Override
  public int run(Context context) throws IOException {
    Terminal terminal = context.terminal();
    Path folder = context.resolve(work);
    Recovery recovery = new Recovery(context.gateway(), folder);
    recovery.requireNewServer();
    Optional<Gathering> gathered =
        changing.gather(context, sources, folder, identity.read(context), _ -> true);
    if (gathered.isEmpty()) {
      return FAILED;
    }
    Recovery.Result result;
    try (DiscSet discs = gathered.get().discs().discSet()) {
      List<String> later =
          changing.laterArchives(context, sources, discs, Restore.newest(discs, _ -> true));
      later.forEach(sign -> terminal.problem(sign, null));
      if (!later.isEmpty() && !changing.asIs) {
        terminal.problem(
            "nothing was recovered, since a later archive seems to be missing",
            "run it again with that disc or the remote store as a source, or go on without it with --as-is");
        return FAILED;
      }
      result = terminal.during("Recovering", () -> recovery.run(gathered.get(), discs));
    }
    report(terminal, result);
    if (!result.problems().isEmpty()) {
      result.problems().forEach(problem -> terminal.problem(problem, null));
      terminal.problem(
          "the recovery is incomplete, and " + work + " is kept",
          "run it again with other copies of those discs; or `weft restore --changeset` may give an earlier state, which `weft import` takes");
      return FAILED;
    }
    Trees.delete(folder);
    return OK;
  }

  private static void report(Terminal terminal, Recovery.Result result) throws IOException {
    terminal.table(
        List.of("PROJECT", "CHANGESET", "DIGEST"),
        result.projects().stream()
            .map(
                project ->
                    List.of(
                        project.name().value(),
                        String.valueOf(project.changeset()),
                        project.digest().substring(0, 16)))
            .toList());
    terminal.line("Compare these with the labels of the newest discs.");
    for (String note : result.notes()) {
      terminal.line(Character.toUpperCase(note.charAt(0)) + note.substring(1) + ".");
    }
    terminal.line(
        result
            .team()
            .map(
                archive ->
                    "The accounts, tokens, locks, stashes, plans and catalogue are as they were at "
                        + Terminal.time(archive.made())
                        + ". Disable again any user or token that was ended later.")
            .orElse("These discs have no team's part, so add the users and set the plans again."));
    terminal.line("No disc holds the server's settings or secrets. Give these again:");
    for (String setting :
        Stream.concat(
                Stream.of(
                    "its address and certificate, so that workspaces and logins find it",
                    "its schedule, its alarm webhook, and the credentials of its remote store"),
                result.settings().stream())
            .toList()) {
      terminal.line("  " + Terminal.printable(setting));
    }
  }
}
