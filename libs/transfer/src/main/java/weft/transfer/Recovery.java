package weft.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.client.Pages;
import weft.disc.ArchiveHeading;
import weft.disc.DiscLabel;
import weft.disc.DiscSet;
import weft.disc.GatheredDiscs;
import weft.disc.Manifest;
import weft.disc.Restore;
import weft.files.Durable;
import weft.files.Trees;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.Limits;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Image;
import weft.protocol.archive.SeenVolume;
import weft.protocol.archive.TeamState;
import weft.protocol.history.Project;
import weft.protocol.history.Stash;
import weft.protocol.operations.BackupPart;
import weft.sccs.tree.TreeLayout;
import weft.scratch.Scratch;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/**
 * Fills a new server from gathered discs. Each step can be repeated, so it goes on after an
 * interruption.
 */
public final class Recovery {
  private static final List<BackupPart> TABLES =
      List.of(BackupPart.ACCOUNTS, BackupPart.LOCKS, BackupPart.ARCHIVES);

  private final Gateway server;
  private final Path folder;
  private final List<Project> recovered = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> problems = new ArrayList<>();

  /**
   * What came of it.
   *
   * @param team the archive that the team's part came from, if any had one
   * @param settings those that the operator must give again
   * @param problems what did not come back
   */
  public record Result(
      List<Project> projects,
      Optional<ArchiveHeading> team,
      List<String> settings,
      List<String> notes,
      List<String> problems) {}

  /** {@code folder} is that of the {@link Gathering}. */
  public Recovery(Gateway server, Path folder) {
    this.server = server;
    this.folder = folder;
  }

  public void requireNewServer() {
    if (!server.projects().isEmpty() && !Files.exists(folder.resolve("begun"))) {
      throw Problem.Kind.CONFLICT.because(
          "this server has projects, and a recovery replaces its accounts, locks and plans",
          "recover into a new server, or restore the discs and import a project");
    }
  }

  public Result run(Gathering gathering, DiscSet discs) throws IOException {
    Restore all = Restore.newest(discs, _ -> true);
    Optional<TeamState> team = Gathering.teamIn(all);
    List<TeamState.Renamed> renamed = team.map(TeamState::renamed).orElse(List.of());
    Map<String, ProjectName> names = namesOf(all, team);
    Path trees = folder.resolve("trees");
    Trees.delete(trees);
    Restore restore =
        Restore.newest(
            discs, name -> names.containsKey(name) || name.equals(ProjectName.TEAM.value()));
    Restore.Report report = restore.into(trees, _ -> true);
    report.damage().forEach(damage -> problems.add(damage.path() + ": " + damage.cause()));
    Function<String, Path> treeOf =
        name -> restore.projects().size() > 1 ? trees.resolve(name) : trees;
    Path teamTree = treeOf.apply(ProjectName.TEAM.value());

    if (server.projects().isEmpty()) {
      for (BackupPart part : team.isEmpty() ? List.<BackupPart>of() : TABLES) {
        load(part, teamTree.resolve(TeamState.fileOf(part)));
      }
      Durable.replace(folder.resolve("begun"), new byte[0]);
    }
    for (Map.Entry<String, ProjectName> project : names.entrySet()) {
      try {
        recover(
            project.getValue(),
            treeOf.apply(project.getKey()),
            all.stateOf(project.getKey()).orElseThrow(),
            teamTree.resolve(TeamState.stashesOf(project.getValue())));
      } catch (ProblemException e) {
        if (e.problem().status() >= 500) {
          throw e;
        }
        problems.add(project.getValue() + " did not come back: " + e.problem().detail());
      }
    }
    team.ifPresent(this::compareWith);
    for (SeenVolume seen : gathering.seen()) {
      adopt(seen, discs, renamed);
    }
    markLost(gathering.discs());
    return new Result(
        recovered,
        all.headingOf(ProjectName.TEAM.value()).filter(_ -> team.isPresent()),
        team.map(TeamState::settings).orElse(List.of()),
        notes,
        problems);
  }

  /**
   * By their names on the discs. A project that had been deleted, or is there under a later name,
   * is left out.
   */
  private Map<String, ProjectName> namesOf(Restore all, Optional<TeamState> team) {
    Map<String, ProjectName> names = new TreeMap<>();
    for (String name : all.projects()) {
      Optional<ArchiveHeading> archive = all.headingOf(name);
      if (archive.isEmpty() || name.equals(ProjectName.TEAM.value())) {
        continue;
      }
      Optional<ProjectName> later =
          renamed(team.map(TeamState::renamed).orElse(List.of()), archive.get(), name);
      if (later.isEmpty() || later.get().value().equals(name)) {
        names.put(name, new ProjectName(name));
      } else if (team.orElseThrow().projects().stream()
          .noneMatch(entry -> entry.name().equals(later.get()))) {
        notes.add("the project " + name + " had been deleted, and was left out");
      } else if (!all.projects().contains(later.get().value())
          && !names.containsValue(later.get())) {
        names.put(name, later.get());
      }
    }
    return names;
  }

  private static Optional<ProjectName> renamed(
      List<TeamState.Renamed> renamed, ArchiveHeading archive, String name) {
    return renamed.stream()
        .filter(
            each ->
                each.archive().equals(archive.id())
                    && each.digest().equals(archive.project(name).orElseThrow().digest()))
        .map(TeamState.Renamed::name)
        .findFirst();
  }

  private void load(BackupPart part, Path tables) throws IOException {
    if (!Files.exists(tables)) {
      problems.add("the " + part.word() + " did not come back");
      return;
    }
    server
        .operations()
        .load(
            part,
            Payload.writtenBy(
                out -> {
                  BundleWriter bundle = new BundleWriter(out);
                  bundle.add(BackupPart.TABLES, tables);
                  bundle.finish();
                }));
  }

  private void recover(ProjectName name, Path tree, ArchiveHeading.Project label, Path stashes)
      throws IOException {
    RemoteProject project = server.project(name);
    if (server.projects().stream().noneMatch(known -> known.name().equals(name))) {
      requireAsLabelled(tree, label);
      try (Scratch scratch = Scratch.onDisk()) {
        TreeImport.run(
            tree, project, new TreeImport.Options(ZoneOffset.UTC, Map.of(), false, false), scratch);
      }
    }
    if (project.head().changeset() < label.changeset()
        || (label.changeset() > 0
            && !project
                .position(String.valueOf(label.changeset()))
                .digest()
                .equals(label.digest()))) {
      throw Problem.Kind.CONFLICT.because(
          "this server has it already, in another state than the discs; recover into a new server");
    }
    recovered.add(new Project(name, label.changeset(), label.digest()));
    if (Files.isDirectory(stashes)) {
      recoverStashes(project, stashes);
    }
  }

  /** The import checks every revision against the log, and this ties the log to the label. */
  private static void requireAsLabelled(Path tree, ArchiveHeading.Project label)
      throws IOException {
    Path log = tree.resolve(TreeLayout.LOG);
    if (!Files.exists(log)) {
      throw Problem.Kind.INVALID.because("its log is lost");
    }
    try (Stream<String> lines = Files.lines(log, ISO_8859_1)) {
      if (!lines
          .filter(line -> line.startsWith("changeset "))
          .reduce("changeset 0 " + Changeset.NO_PARENT, (_, last) -> last)
          .equals("changeset " + label.changeset() + " " + label.digest())) {
        throw Problem.Kind.INVALID.because(
            "its log does not end with the digest on the disc's label, so the disc is forged");
      }
    }
  }

  private void recoverStashes(RemoteProject project, Path stashes) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(stashes)) {
      files =
          all.filter(Files::isRegularFile)
              .sorted(Comparator.comparing(file -> file.toString().endsWith(".json")))
              .toList();
    }
    project
        .history()
        .recoverStashes(
            project.name(),
            Payload.writtenBy(
                out -> {
                  BundleWriter bundle = new BundleWriter(out);
                  for (Path file : files) {
                    bundle.add(stashes.relativize(file).toString(), file);
                  }
                  bundle.finish();
                }));
    Set<String> back =
        Pages.stream(
                Stash::number,
                before -> project.history().stashes(project.name(), before, Limits.PAGE))
            .map(stash -> stash.number() + ".json")
            .collect(Collectors.toSet());
    files.stream()
        .map(file -> file.getFileName().toString())
        .filter(name -> name.endsWith(".json") && !back.contains(name))
        .forEach(
            name ->
                problems.add(
                    "stash "
                        + name.replace(".json", "")
                        + " of "
                        + project.name()
                        + " did not come back, since it rests on what these discs lack"));
  }

  private void compareWith(TeamState team) {
    for (TeamState.Entry had : team.projects()) {
      long reached =
          recovered.stream()
              .filter(project -> project.name().equals(had.name()))
              .mapToLong(Project::changeset)
              .max()
              .orElse(0);
      if (reached < had.changeset()) {
        problems.add(
            had.name()
                + " had reached changeset "
                + had.changeset()
                + (reached == 0 ? ", and is not back" : ", and is back only up to " + reached));
      }
    }
  }

  /** Only the files that were wanted have been read, so the disc is due to be read whole. */
  private void adopt(SeenVolume seen, DiscSet discs, List<TeamState.Renamed> renamed)
      throws IOException {
    Image image = seen.copy().image();
    DiscLabel label =
        discs.labels().stream()
            .filter(each -> each.volume().equals(image.volume()))
            .findFirst()
            .orElseThrow();
    long damaged = (long) seen.mended() + seen.unreadable();
    DiscReading reading =
        DiscAdoption.reading(
            List.of(
                new DiscReading.Finding(
                    image.volume(),
                    image.sectors(),
                    damaged,
                    seen.unreadable(),
                    damaged == 0 ? 100 : 0,
                    seen.unreadable() > 0 ? "x" : damaged > 0 ? "r" : ".")));
    try (Scratch scratch = Scratch.onDisk()) {
      Manifest manifest = discs.manifestOf(label.heading(), scratch);
      if (manifest.intact()) {
        DiscAdoption.enter(
                server.archives(),
                label,
                manifest,
                name -> renamed(renamed, label.heading(), name).isEmpty(),
                seen.copy(),
                reading,
                seen.key())
            .filter(disc -> disc.retired() == null && damaged == 0)
            .ifPresent(disc -> server.archives().verify(disc.name()));
      }
    }
  }

  /**
   * The catalogue must not count on a disc that is gone. Of several copies, any may be that one.
   */
  private void markLost(GatheredDiscs gathered) throws IOException {
    List<Disc> known = server.archives().discs();
    for (String volume : gathered.rebuilt()) {
      notes.add("the parity disc stood in for " + volume);
      List<Disc> copies =
          known.stream()
              .filter(
                  disc ->
                      disc.retired() == null
                          && gathered.isLost(volume)
                          && disc.images().stream()
                              .anyMatch(image -> image.volume().equals(volume)))
              .toList();
      for (Disc copy : copies) {
        var _ =
            copies.size() == 1
                ? server.archives().markLost(copy.name())
                : server.archives().verify(copy.name());
      }
    }
  }
}
