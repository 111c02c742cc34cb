package weft.cli.archive;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.disc.DiscSet;
import weft.disc.Heading;
import weft.disc.Inspection;
import weft.disc.Manifest;
import weft.files.IoErrors;
import weft.model.ProjectName;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.FoundImage;
import weft.protocol.archive.Image;
import weft.protocol.archive.StoredFile;
import weft.protocol.history.Project;
import weft.workspace.client.Archives;

/** Rebuilds the catalogue from discs. */
@Command(
    name = "adopt",
    description = "Read discs whole, and enter them and their archives into the catalogue.",
    footer = {
      "",
      "It can be run for one disc at a time. It exits with 1, after the others, if a disc is damaged."
    })
final class AdoptCommand implements Action {
  @Parameters(paramLabel = "SOURCE", arity = "1..*", description = OpenDiscs.HELP)
  List<String> sources = new ArrayList<>();

  @Override
  public int run(Context context) throws IOException {
    Terminal terminal = context.terminal();
    Archives archives = context.gateway().archives();
    int status = OK;
    for (String source : sources) {
      try (OpenDiscs discs = new OpenDiscs()) {
        OpenDiscs.Opened opened = discs.open(context, List.of(source)).getFirst();
        Optional<Disc> disc =
            terminal.during("Reading " + source, () -> adopt(archives, opened, terminal));
        status |=
            disc.filter(known -> known.condition() == Disc.Condition.GOOD).isPresent()
                ? OK
                : FAILED;
      } catch (IOException e) {
        terminal.problem(IoErrors.describe(e), null);
        status = FAILED;
      }
    }
    return status;
  }

  /** Empty if any of it had to be left out. */
  private static Optional<Disc> adopt(Archives archives, OpenDiscs.Opened opened, Terminal terminal)
      throws IOException {
    try (DiscSet discSet = DiscSet.of(List.of(opened.source()))) {
      discSet
          .unread()
          .forEach(damage -> terminal.problem(damage.path() + ": " + damage.cause(), null));
      Map<DiscSet.Volume, Inspection> found = new LinkedHashMap<>();
      for (DiscSet.Volume volume : discSet.volumes()) {
        found.put(
            volume,
            Inspection.of(volume.image(), null, Path.of(System.getProperty("java.io.tmpdir"))));
      }
      // One name for all, so that two adoptions do not count as two drives.
      DiscReading reading =
          new DiscReading(
              UUID.randomUUID(),
              Instant.now(),
              "an operator",
              "weft archive adopt",
              found.entrySet().stream()
                  .map(
                      each ->
                          new DiscReading.Finding(
                              each.getKey().label().volume(),
                              each.getValue().sectors(),
                              each.getValue().damaged(),
                              each.getValue().lost(),
                              each.getValue().parityLeft(),
                              each.getValue().map()))
                  .toList());
      Disc disc = null;
      for (Map.Entry<DiscSet.Volume, Inspection> each : found.entrySet()) {
        DiscSet.Volume volume = each.getKey();
        Image image =
            new Image(
                volume.label().volume(),
                volume.stamp().start(),
                each.getValue().sectors(),
                each.getValue().sha256().orElse(""),
                "");
        disc =
            enter(
                archives,
                volume,
                new BurnResult.Written(
                    volume.stamp().disc(),
                    opened.medium(),
                    opened.simulated(),
                    opened.location(),
                    false,
                    image),
                reading);
      }
      if (disc != null) {
        terminal.line(
            disc.name() + ": " + Terminal.count(found.size(), "volume") + ", " + reading.inWords());
      }
      return Optional.ofNullable(disc).filter(_ -> discSet.unread().isEmpty());
    }
  }

  private static Disc enter(
      Archives archives, DiscSet.Volume volume, BurnResult.Written written, DiscReading reading)
      throws IOException {
    Manifest manifest = volume.manifest();
    if (!manifest.intact()) {
      throw new IOException(
          "the manifest of "
              + written.image().volume()
              + " is past repair; adopt another copy of it");
    }
    Heading heading = volume.label().heading();
    Disc disc = null;
    for (Heading.Project project : heading.projects()) {
      List<StoredFile> files =
          manifest.entries().stream()
              .filter(entry -> entry.project().equals(project.name()))
              .map(
                  entry ->
                      new StoredFile(
                          entry.path(),
                          entry.sha256(),
                          entry.size(),
                          entry.executable(),
                          entry.volume(),
                          entry.part()))
              .toList();
      disc =
          archives.adopt(
              new FoundImage(
                  heading.id(),
                  heading.made(),
                  heading.plan(),
                  heading.tag(),
                  volume.label().set(),
                  new Project(
                      new ProjectName(project.name()), project.changeset(), project.digest()),
                  files,
                  written,
                  reading));
    }
    return requireNonNull(disc);
  }
}
