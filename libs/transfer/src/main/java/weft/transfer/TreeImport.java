package weft.transfer;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weft.client.HistoryClient;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.history.ImportEnd;
import weft.protocol.history.ImportFile;
import weft.protocol.history.ImportReport;
import weft.protocol.history.ImportSession;
import weft.protocol.history.Locations;
import weft.scratch.Scratch;
import weft.scratch.Sequences;
import weft.workspace.client.RemoteProject;

/**
 * Imports a directory that stands still while it is read. After an interruption, it goes on from
 * what has arrived.
 */
public final class TreeImport {
  private TreeImport() {}

  /** {@code users} maps the s-files' logins. {@code repeat} if the project is there already. */
  public record Options(ZoneId zone, Map<String, String> users, boolean repeat, boolean dryRun) {}

  /**
   * What came of it. It can be read until its scratch space is closed.
   *
   * @param notes and {@code leftOut} hold the report's, and those about what was never sent
   * @param resumed how many files the server had from an earlier try
   */
  public record Result(
      ImportReport report,
      Iterable<ImportReport.Note> notes,
      Iterable<ImportReport.Note> leftOut,
      int resumed) {}

  public static Result run(Path directory, RemoteProject project, Options options, Scratch scratch)
      throws IOException {
    HistoryClient history = project.history();
    ProjectName name = project.name();
    boolean repeat = options.repeat();
    ImportReport.Logins logins = new ImportReport.Logins(options.users());
    ImportSource source = new ImportSource(directory, scratch);
    ImportSender sender = new ImportSender(source, scratch);

    ImportSession session = history.beginImport(name, repeat);
    if (session.resumed()) {
      try (Stream<ImportFile> files = history.importFiles(name, session.id(), repeat)) {
        files.forEach(sender::noteReceived);
      }
    }
    sender.send(bundle -> history.addImportFiles(name, session.id(), repeat, bundle));
    for (List<String> some : Sequences.windows(sender.obsolete(), Limits.PAGE)) {
      history.removeImportFiles(name, session.id(), repeat, new Locations(some));
    }
    ImportEnd end = new ImportEnd(sender.requireUnchanged(), logins);
    ImportReport report =
        history.endImport(
            name, session.id(), options.zone().getId(), repeat, options.dryRun(), end);
    return new Result(
        report,
        Sequences.concat(report.oddities(), source.notes()),
        Sequences.concat(source.leftOut(), report.leftOut()),
        sender.resumed());
  }
}
