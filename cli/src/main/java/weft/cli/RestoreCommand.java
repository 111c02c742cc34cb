package weft.cli;

import static weft.cli.Terminal.count;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
    description = "Restore the s-file tree from discs or their images, with no server.",
    footer = {"", "It exits with 1, after restoring the rest, if any file is damaged."})
final class RestoreCommand implements Action {
  private static final int MOST_SOURCES = 500;

  @Parameters(
      paramLabel = "SOURCE",
      arity = "1..*",
      description = "Image files, drives such as /dev/sr0, or dev=sim:FILE, in any order.")
  List<String> sources = new ArrayList<>();

  @Option(
      names = "--to",
      required = true,
      paramLabel = "DIR",
      description = "A new or empty directory.")
  Path target = Path.of("");

  @Override
  public int run(Context context) throws IOException {

    if (sources.size() > MOST_SOURCES) {
      throw Problem.Kind.INVALID.because(
          "restore takes at most " + MOST_SOURCES + " sources", "give the newest of each project");
    }
    Terminal terminal = context.terminal();
    Restore.Report report = terminal.during("Restoring", () -> restore(context, List.of()));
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
    if (report.mendedSectors() > 0) {
      terminal.line(
          "The disc's parity repaired "
              + count(report.mendedSectors(), "damaged sector")
              + "; make a fresh copy of it");
    }
    if (report.isComplete()) {
      return OK;
    }
    report
        .damage()
        .forEach(damage -> terminal.problem(damage.path() + ": " + damage.cause(), null));
    terminal.problem(
        "the disc is damaged in " + count(report.damage().size(), "place"),
        "try another drive, or give another disc of the project as a second source");
    return FAILED;
  }

  /** Opens the next source, and keeps it open until all are restored. */
  private Restore.Report restore(Context context, List<Restore.Source> open) throws IOException {
    if (open.size() == sources.size()) {
      return Restore.from(open, context.resolve(target));
    }
    String name = sources.get(open.size());
    if (DeviceName.isDevice(name)) {
      try (Drive drive = Drive.open(device(name))) {
        return restore(context, with(open, new Restore.Source(name, drive::read, drive.sectors())));
      }
    }
    Path image = context.resolve(Path.of(name));
    try (FileChannel channel = FileChannel.open(image)) {
      return restore(context, with(open, Restore.Source.of(image, channel)));
    }
  }

  private static List<Restore.Source> with(List<Restore.Source> open, Restore.Source next) {
    return Stream.concat(open.stream(), Stream.of(next)).toList();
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
