package weft.cli.archive;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.age.Identities;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.options.IdentityOption;
import weft.disc.DiscSet;
import weft.disc.GatheredDiscs;
import weft.disc.Restore;
import weft.disc.iso.Damage;
import weft.files.Durable;
import weft.files.Trees;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.sccs.tree.TreeLayout;
import weft.transfer.Gathering;
import weft.transfer.OpenDiscs;
import weft.transfer.PartialRestore;

/** Gets the s-file tree back from discs, with no server. */
@Command(
    name = "restore",
    description = "Restore the s-file tree from discs or their images, with no server.",
    footer = {
      "",
      "With one drive it asks for each disc. It can be stopped, and goes on when it is run again.",
      "It exits with 1, after restoring the rest, if any file is damaged or on a missing disc."
    })
public final class RestoreCommand implements Action {
  static final String SOURCES =
      "Image files, drives such as /dev/sr0, or dev=sim:FILE, in any order.";

  static final String SOURCES_AND_STORES =
      "Image files, drives such as /dev/sr0 or dev=sim:FILE, or a remote store's directory or s3://BUCKET, in any order.";

  /** In the target, while discs are being read one at a time. */
  private static final String GATHERED = ".weft-discs";

  @Parameters(paramLabel = "SOURCE", arity = "1..*", description = SOURCES_AND_STORES)
  List<String> sources = new ArrayList<>();

  @Option(
      names = "--to",
      required = true,
      paramLabel = "DIR",
      description = "A new or empty directory.")
  Path target = Path.of("");

  @Option(
      names = "--project",
      paramLabel = "PROJECT",
      description = "Only this one of the discs' projects.")
  @Nullable ProjectName project;

  @Option(
      names = "--path",
      paramLabel = "PATH",
      description = "Only the history of this file or folder, also if it was deleted.")
  @Nullable String path;

  @Option(
      names = "--changeset",
      paramLabel = "NUMBER",
      description = "The tree as it was then, with no later delta.")
  @Nullable Long changeset;

  @Mixin IdentityOption identity = new IdentityOption();
  @Mixin DiscChanging changing = new DiscChanging();

  @Override
  public int run(Context context) throws IOException {
    if (changeset != null && changeset < 1) {
      throw Problem.Kind.INVALID.because("changesets count from 1, so there is no " + changeset);
    }
    Terminal terminal = context.terminal();
    Path to = context.resolve(target);
    Identities identities = identity.read(context);
    boolean resuming = GatheredDiscs.isIn(to.resolve(GATHERED));
    if (!resuming) {
      Restore.requireEmpty(to);
    }
    if (resuming
        || (sources.size() == 1 && DiscChanging.driveAmong(context, sources) != null)
        || sources.stream().anyMatch(DiscChanging.stores(context)::isStore)) {
      return restoreGathered(context, to, identities);
    }
    try (OpenDiscs discs = new OpenDiscs(context.directory(), context.environment());
        DiscSet discSet =
            terminal.during(
                "Reading the discs",
                () ->
                    DiscSet.of(
                        discs.open(sources).stream().map(OpenDiscs.Opened::source).toList(),
                        identities))) {
      return restore(context, discSet, to);
    }
  }

  private int restoreGathered(Context context, Path to, Identities identities) throws IOException {
    Path folder = to.resolve(GATHERED);
    Optional<Gathering> gathered =
        changing.gather(context, sources, folder, identities, this::wants);
    if (gathered.isEmpty()) {
      return FAILED;
    }
    Path tree = folder.resolve("tree");
    Trees.delete(tree);
    int status;
    try (DiscSet discSet = gathered.get().discs().discSet()) {
      status = restore(context, discSet, tree);
    }
    for (String volume : gathered.get().discs().rebuilt()) {
      context.terminal().line(stoodIn(volume));
    }
    try (Stream<Path> top = Files.list(tree)) {
      for (Path each : top.toList()) {
        Files.move(each, to.resolve(each.getFileName()));
      }
    }
    Durable.sync(to);
    Trees.delete(folder);
    return status;
  }

  private static String stoodIn(String volume) {
    return "The parity disc stood in for " + volume + ", which is missing or damaged";
  }

  private static boolean isProject(String name) {
    return !name.equals(ProjectName.TEAM.value());
  }

  private boolean wants(String name) {
    return project == null ? isProject(name) : name.equals(project.value());
  }

  private int restore(Context context, DiscSet discSet, Path to) throws IOException {
    Terminal terminal = context.terminal();
    Restore restore = choose(discSet);
    PartialRestore.Restored restored = terminal.during("Restoring", () -> restore(restore, to));
    Restore.Report report = restored.report();
    String projects =
        restore.projects().stream()
            .flatMap(name -> restore.stateOf(name).stream())
            .map(
                state ->
                    state.name()
                        + " at changeset "
                        + requireNonNullElse(changeset, state.changeset()))
            .collect(Collectors.joining(", "));
    terminal.line(
        "Restored "
            + Plural.count(report.files(), "file")
            + (projects.isEmpty() ? "" : " of " + projects)
            + " to "
            + target
            + ", each checked against its SHA-256");
    for (String location : path == null ? List.<String>of() : restored.few()) {
      terminal.line("  " + location);
    }
    if (Stream.concat(Stream.of(""), restore.projects().stream())
        .anyMatch(folder -> Files.exists(to.resolve(folder).resolve(TreeLayout.RANGE_LISTS)))) {
      terminal.line(
          "Large files are in chunks, which `weft import` takes as they are. For an s-file that any SCCS reads, restore one with --path");
    }
    for (String disc : restore.misdated()) {
      terminal.problem(
          disc
              + " is dated after a disc with later changesets, so the server's clock was wrong, or the server was set back; the later changesets were restored",
          null);
    }
    List<String> later =
        changeset == null ? changing.laterArchives(context, sources, discSet, restore) : List.of();
    later.forEach(sign -> terminal.problem(sign, "give that disc too, if you want the latest"));
    return conclude(terminal, discSet, report)
        | (later.isEmpty() || changing.witnesses.isEmpty() ? OK : FAILED);
  }

  private Restore choose(DiscSet discSet) throws IOException {
    ProjectName wanted = project;
    Restore newest = Restore.newest(discSet, this::wants);
    if (wanted != null && newest.projects().isEmpty()) {
      throw Problem.Kind.NOT_FOUND.because(
          "these discs do not have the project " + wanted,
          "they have: "
              + String.join(", ", Restore.newest(discSet, RestoreCommand::isProject).projects()));
    } else if (newest.projects().isEmpty() && !discSet.labels().isEmpty()) {
      throw Problem.Kind.NOT_FOUND.because(
          "these discs have only the team's part, and no project",
          "add earlier discs; `weft recover` uses the team's part");
    } else if ((path != null || changeset != null) && newest.projects().size() != 1) {
      throw Problem.Kind.INVALID.because(
          "--path and --changeset are for one project, and these discs have: "
              + String.join(", ", newest.projects()),
          "add --project");
    }
    return changeset == null
        ? newest
        : Restore.reaching(discSet, newest.projects().getFirst(), changeset);
  }

  private PartialRestore.Restored restore(Restore restore, Path to) throws IOException {
    if (path == null && changeset == null) {
      return new PartialRestore.Restored(restore.into(to, _ -> true), List.of());
    }
    ProjectPath wanted = path == null ? null : new ProjectPath(path);
    return switch (PartialRestore.run(
        restore, requireNonNullElse(changeset, Long.MAX_VALUE), wanted, to)) {
      case PartialRestore.Restored restored -> restored;
      case PartialRestore.LogLost(Restore.Report report) -> {
        List<Damage> damage = new ArrayList<>(report.damage());
        damage.add(
            new Damage(
                TreeLayout.LOG,
                "--path and --changeset need it; without them, the other files are restored"));
        yield new PartialRestore.Restored(
            new Restore.Report(0, report.missing(), damage, 0), List.of());
      }
      case PartialRestore.NoSuchPath _ ->
          throw Problem.Kind.NOT_FOUND.because(
              "no changeset"
                  + (changeset == null ? "" : " up to " + changeset)
                  + " has a file at "
                  + wanted,
              "give it from the project's root, without SCCS/s.");
    };
  }

  private static int conclude(Terminal terminal, DiscSet discSet, Restore.Report report)
      throws IOException {
    if (discSet.mendedSectors() > 0) {
      terminal.line(
          "The discs' parity repaired "
              + Plural.count(discSet.mendedSectors(), "damaged sector")
              + "; make fresh copies");
    }
    for (String volume : discSet.rebuiltVolumes()) {
      terminal.line(stoodIn(volume));
    }
    if (report.isComplete()) {
      return OK;
    }
    report
        .damage()
        .forEach(damage -> terminal.problem(damage.path() + ": " + damage.cause(), null));
    if (report.unnamed() > 0) {
      terminal.problem(
          Plural.count(report.unnamed(), "more file") + " could not be restored", null);
    }
    if (discSet.unread().containsAll(report.damage())) {
      terminal.problem(
          "nothing is missing from what was restored, but a source that could not be read may hold a later archive",
          "leave it out if it is no archive, or else try another drive");
    } else if (report.missing().isEmpty()) {
      terminal.problem(
          "the restore is incomplete in "
              + Plural.count(report.damage().size() + report.unnamed(), "place"),
          "try another drive, or give another disc of the project as a further source");
    } else {
      terminal.problem(
          "missing: " + String.join(", ", report.missing()),
          "give all discs at once, or only a drive, for which it asks for each disc. --changeset restores an earlier state, which may need fewer");
    }
    return FAILED;
  }
}
