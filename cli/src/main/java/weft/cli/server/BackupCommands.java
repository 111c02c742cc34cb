package weft.cli.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.model.Plural;
import weft.transfer.Backup;
import weft.workspace.client.Operations;

/** Copies a whole server, in a form that any database and storage takes. */
@Command(
    name = "backup",
    description = "Back up a live server, or load a backup into a new one.",
    subcommands = {BackupCommands.Save.class, BackupCommands.Load.class})
public final class BackupCommands {

  @Command(
      name = "save",
      description = "Save the accounts, locks, catalogue and histories, while work goes on.")
  static final class Save implements Action {
    @Parameters(paramLabel = "DIR", description = "A new or empty directory.")
    Path target = Path.of("");

    @Override
    public int run(Context context) throws IOException {
      Backup backup = new Backup(context.resolve(target));
      Operations server = context.gateway().operations();
      context
          .terminal()
          .during(
              "Saving",
              () -> {
                backup.save(server);
                return backup;
              });
      context.terminal().line("Saved the server to " + target + ", and read that back");
      return nameOmitted(context, backup);
    }
  }

  @Command(
      name = "load",
      description =
          "Load a backup into a server that has no project yet. It replaces the accounts too.",
      footer = {
        "",
        "Run it as the user admin, whose token stays that of the new server. If it fails, it can be run again."
      })
  static final class Load implements Action {
    @Parameters(paramLabel = "DIR", description = "What `weft backup save` wrote.")
    Path source = Path.of("");

    @Override
    public int run(Context context) throws IOException {
      Backup backup = new Backup(context.resolve(source));
      Operations server = context.gateway().operations();
      context
          .terminal()
          .during(
              "Loading",
              () -> {
                backup.load(server);
                return backup;
              });
      context
          .terminal()
          .line(
              "Loaded "
                  + Plural.count(context.gateway().projects().size(), "project")
                  + " from "
                  + source
                  + ", with the accounts, locks and catalogue");
      return nameOmitted(context, backup);
    }
  }

  /** Returns the exit status. */
  private static int nameOmitted(Context context, Backup backup) throws IOException {
    List<String> files = backup.omitted();
    files.forEach(
        file ->
            context.terminal().problem(file + " was damaged on the server, and is left out", null));
    if (!files.isEmpty()) {
      context
          .terminal()
          .problem(
              "the backup has everything else",
              "`weft audit PROJECT` names the stored files; put them back from an archive, and save a new backup");
    }
    return files.isEmpty() ? Action.OK : Action.FAILED;
  }
}
