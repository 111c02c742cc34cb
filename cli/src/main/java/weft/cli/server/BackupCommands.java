package weft.cli.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.files.Durable;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.files.Trees;
import weft.files.Uncached;
import weft.protocol.BundleReader;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.operations.BackupPart;
import weft.protocol.operations.OmittedObject;
import weft.workspace.client.Operations;

/** Copies a whole server, in a form that any database and storage takes. */
@Command(
    name = "backup",
    description = "Back up a live server, or load a backup into a new one.",
    subcommands = {BackupCommands.Save.class, BackupCommands.Load.class})
public final class BackupCommands {
  private static final String SUMS = "SHA256SUMS";

  @Command(
      name = "save",
      description = "Save the accounts, locks, catalogue and histories, while work goes on.")
  static final class Save implements Action {
    @Parameters(paramLabel = "DIR", description = "A new or empty directory.")
    Path target = Path.of("");

    @Override
    public int run(Context context) throws IOException {
      Path folder = context.resolve(target);
      if (!Trees.isAbsentOrEmpty(folder)) {
        throw Problem.Kind.CONFLICT.because(
            target + " is not an empty directory", "save to a new one");
      }
      Operations server = context.gateway().operations();
      Durable.createDirectories(folder);
      StringBuilder sums = new StringBuilder();
      for (BackupPart part : BackupPart.values()) {
        sums.append(
                context
                    .terminal()
                    .during(
                        "Saving the " + part.word(),
                        () -> save(server, part, folder.resolve(fileOf(part)))))
            .append("  ")
            .append(fileOf(part))
            .append('\n');
      }
      // Last, so that a backup that broke off is never taken for a whole one.
      Durable.replace(folder.resolve(SUMS), sums.toString().getBytes(UTF_8));
      context.terminal().line("Saved the server to " + target + ", and read that back");
      return nameOmitted(context, folder);
    }

    private static String save(Operations server, BackupPart part, Path file) throws IOException {
      MessageDigest sent = Sha256.newDigest();
      try (InputStream in = new DigestInputStream(server.backUp(part), sent)) {
        Durable.replace(file, "rw-------", in::transferTo);
      } catch (IOException e) {
        throw Problem.Kind.UNAVAILABLE.because(
            "saving the " + part.word() + " broke off: " + IoErrors.describe(e),
            "the backup is incomplete; check the room here and the service's log, and save it again");
      }
      String sha256 = Sha256.hex(sent);
      try (InputStream written = Uncached.open(file)) {
        if (!Sha256.copy(written, OutputStream.nullOutputStream()).equals(sha256)) {
          throw new IOException(file + " does not read back as it was written; check its disk");
        }
      }
      return sha256;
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
      Path folder = context.resolve(source);
      if (!Files.exists(folder.resolve(SUMS))) {
        throw Problem.Kind.INVALID.because(
            source + " has no " + SUMS + ", so it is not a whole backup",
            "give a directory that `weft backup save` finished");
      }
      String sums = Files.readString(folder.resolve(SUMS), ISO_8859_1);
      for (BackupPart part : BackupPart.values()) {
        if (!sums.contains(Sha256.of(folder.resolve(fileOf(part))) + "  " + fileOf(part))) {
          throw Problem.Kind.INVALID.because(
              source.resolve(fileOf(part)) + " does not match " + SUMS,
              "nothing was loaded; use another copy");
        }
      }
      Operations server = context.gateway().operations();
      for (BackupPart part : BackupPart.values()) {
        context
            .terminal()
            .during(
                "Loading the " + part.word(),
                () -> {
                  server.load(part, folder.resolve(fileOf(part)));
                  return part;
                });
      }
      context
          .terminal()
          .line(
              "Loaded "
                  + Terminal.count(context.gateway().projects().size(), "project")
                  + " from "
                  + source
                  + ", with the accounts, locks and catalogue");
      return nameOmitted(context, folder);
    }
  }

  /** Returns the exit status. */
  private static int nameOmitted(Context context, Path folder) throws IOException {
    List<String> files = List.of();
    try (InputStream in = Files.newInputStream(folder.resolve(fileOf(BackupPart.HISTORIES)))) {
      BundleReader bundle = new BundleReader(in);
      for (BundleReader.Entry entry; (entry = bundle.next()) != null; ) {
        if (entry.name().equals(OmittedObject.LIST)) {
          files =
              Json.readList(entry.content(), OmittedObject.class).stream()
                  .flatMap(object -> object.files().stream())
                  .sorted()
                  .toList();
        }
      }
    }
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

  private static String fileOf(BackupPart part) {
    return part.word() + ".tar";
  }
}
