package weft.workspace.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.protocol.Json;
import weft.protocol.history.ImportReport;

/** Imports a directory that stood still while it was read, and checks the project against it. */
public final class TreeImport {
  private TreeImport() {}

  /** {@code users} maps the s-files' logins. */
  public record Options(ZoneId zone, Map<String, String> users, boolean dryRun) {}

  /**
   * What came of it.
   *
   * @param repeated the project was there already
   * @param notes and {@code leftOut} hold the report's, and those about what was never sent
   * @param checked how many of the source's revisions were looked for in the project
   * @param mismatches what that check and the server's audit found
   */
  public record Result(
      ImportReport report,
      boolean repeated,
      List<ImportReport.Note> notes,
      List<ImportReport.Note> leftOut,
      long checked,
      List<ImportReport.Note> mismatches) {}

  public static Result run(Path directory, RemoteProject project, boolean exists, Options options)
      throws IOException {
    ImportSource source = ImportSource.of(directory);
    PackedFiles packed = new PackedFiles();
    ImportReport report =
        RemoteProject.upload(
            Path.of(System.getProperty("java.io.tmpdir")),
            bundle -> {
              byte[] logins = Json.write(new ImportReport.Logins(options.users())).getBytes(UTF_8);
              bundle.add(ImportReport.LOGINS, logins.length, false, out -> out.write(logins));
              source.pack(bundle, packed);
            },
            bundle ->
                project.history.importTree(
                    project.name(), options.zone().getId(), exists, options.dryRun(), bundle));
    List<ImportReport.Note> mismatches = new ArrayList<>();
    long checked = 0;
    if (!options.dryRun()) {
      Set<String> reported =
          Stream.concat(report.unreadable().stream(), report.leftOut().stream())
              .map(ImportReport.Note::file)
              .collect(Collectors.toSet());
      checked = new ImportCheck(project, mismatches).compare(source, packed, reported);
      Audits.run(project)
          .faults()
          .forEach(fault -> mismatches.add(new ImportReport.Note(fault.what(), fault.cause())));
    }
    return new Result(
        report,
        exists,
        joined(report.oddities(), source.notes()),
        joined(source.leftOut(), report.leftOut()),
        checked,
        mismatches);
  }

  private static List<ImportReport.Note> joined(
      List<ImportReport.Note> first, List<ImportReport.Note> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
