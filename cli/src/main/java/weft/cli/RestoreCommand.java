package weft.cli;

import static weft.cli.Terminal.count;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.disc.DiscLabel;
import weft.disc.Restore;
import weft.protocol.Problem;
import weft.scsi.DeviceName;
import weft.scsi.Drive;

/** Gets the s-file tree back from a disc, with no server. */
@Command(
    name = "restore",
    description = "Restore the s-file tree from a disc or its image, with no server.",
    footer = {"", "It exits with 1, after restoring the rest, if any file is damaged."})
final class RestoreCommand implements Action {
  @Parameters(
      paramLabel = "SOURCE",
      arity = "1..*",
      description = "An image file, a drive such as /dev/sr0, or dev=sim:FILE.")
  List<String> sources = new ArrayList<>();

  @Option(
      names = "--to",
      required = true,
      paramLabel = "DIR",
      description = "A new or empty directory.")
  Path target = Path.of("");

  @Override
  public int run(Context context) throws IOException {
    if (sources.size() > 1) {
      throw Problem.Kind.INVALID.because(
          "restoring from several sources at once is not in this release",
          "each disc holds its project whole, so give the newest; `weft archive list` shows which that is");
    }
    Terminal terminal = context.terminal();
    Restore.Report report =
        terminal.during("Restoring", () -> restore(context, sources.getFirst()));
    String projects =
        report.label().stream()
            .flatMap(label -> label.projects().stream())
            .map(RestoreCommand::describe)
            .collect(Collectors.joining(", "));
    terminal.line(
        "Restored "
            + count(report.files(), "file")
            + (projects.isEmpty() ? "" : " of " + projects)
            + " to "
            + target
            + ", each checked against its SHA-256");
    if (report.mendedSectors() > 0) { terminal.line("The disc's parity repaired " + count(report.mendedSectors(), "damaged sector") + "; make a fresh copy of it"); }
if (report.isComplete()) {
      return OK;
    }
    report
        .damage()
        .forEach(damage -> terminal.problem(damage.path() + ": " + damage.cause(), null));
    terminal.problem(
        "the disc is damaged in " + count(report.damage().size(), "place"),
        "try another drive, or take these files from another disc");
    return FAILED;
  }

  private Restore.Report restore(Context context, String source) throws IOException {
    if (!DeviceName.isDevice(source)) {
      return Restore.fromImage(context.resolve(Path.of(source)), context.resolve(target));
    }
    try (Drive drive = Drive.open(device(source))) {
      return Restore.from(source, drive::read, drive.sectors(), context.resolve(target));
    }
  }

  private static DeviceName device(String source) {
    try {
      return DeviceName.parse(source);
    } catch (IllegalArgumentException e) {
      throw Problem.Kind.INVALID.because(String.valueOf(e.getMessage()));
    }
  }

  private static String describe(DiscLabel.Project project) {
    return project.name() + " at changeset " + project.changeset();
  }
}
