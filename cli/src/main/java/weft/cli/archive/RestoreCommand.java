package weft.cli.archive;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
import weft.disc.Damage;
import weft.disc.DiscSet;
import weft.disc.Restore;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.sccs.tree.TreeLayout;
import weft.transfer.OpenDiscs;
import weft.transfer.PartialRestore;

/** Gets the s-file tree back from discs, with no server. */
@Command(
    name = "restore",
    description = "Restore the s-file tree from discs or their images, with no server.",
    footer = {
      "",
      "It exits with 1, after restoring the rest, if any file is damaged or on a missing disc."
    })
public final class RestoreCommand implements Action {
  static final String SOURCES =
      "Image files, drives such as /dev/sr0, or dev=sim:FILE, in any order.";

  @Parameters(paramLabel = "SOURCE", arity = "1..*", description = SOURCES)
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

  @Override
  public int run(Context context) throws IOException {
    if (changeset != null && changeset < 1) {
      throw Problem.Kind.INVALID.because("changesets count from 1, so there is no " + changeset);
    }
    Terminal terminal = context.terminal();
    Restore.requireEmpty(context.resolve(target));
    try (OpenDiscs discs = new OpenDiscs(context.directory(), context.environment());
        DiscSet discSet =
            terminal.during(
                "Reading the discs",
                () ->
                    DiscSet.of(
                        discs.open(sources).stream().map(OpenDiscs.Opened::source).toList()))) {
      Restore restore = choose(discSet);
      PartialRestore.Restored restored =
          terminal.during("Restoring", () -> restore(restore, context.resolve(target)));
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
          .anyMatch(
              folder ->
                  Files.exists(
                      context.resolve(target).resolve(folder).resolve(TreeLayout.RANGE_LISTS)))) {
        terminal.line(
            "Large files are in chunks, which `weft import` takes as they are. For an s-file that any SCCS reads, restore one with --path");
      }
      for (String disc : restore.misdated()) {
        terminal.problem(
            disc
                + " is dated after a disc with later changesets, so the server's clock was wrong, or the server was set back; the later changesets were restored",
            null);
      }
      return conclude(terminal, discSet, report);
    }
  }

  private Restore choose(DiscSet discSet) throws IOException {
    ProjectName wanted = project;
    Restore newest = Restore.newest(discSet, name -> wanted == null || name.equals(wanted.value()));
    if (wanted != null && newest.projects().isEmpty()) {
      throw Problem.Kind.NOT_FOUND.because(
          "these discs do not have the project " + wanted,
          "they have: " + String.join(", ", Restore.newest(discSet, _ -> true).projects()));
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
      terminal.line("The parity disc stood in for " + volume + ", which is missing or damaged");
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
          "give all discs at once; with one drive, copy each with `readcd f=NAME.iso map=NAME.map` first. --changeset restores an earlier state, which may need fewer");
    }
    return FAILED;
  }
}
