package weft.workspace.merge;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Platform;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.history.Position;
import weft.sccs.tree.Purged;
import weft.workspace.Condition;
import weft.workspace.Lookalikes;
import weft.workspace.Outcome;
import weft.workspace.Places;
import weft.workspace.Rearrangement;
import weft.workspace.Workspace;
import weft.workspace.disk.PurgedException;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.Conflict;
import weft.workspace.state.Tracked;

/**
 * Brings the changes between ancestors and their descendants into the working files. An update
 * makes the descendants the files' bases; a merge leaves the changes to be checked in.
 */
public final class Reconciliation {
  private final Workspace workspace;
  private final Position from;
  private final boolean merging;
  private final List<MergeInputs> inputs = new ArrayList<>();
  private boolean leftOut;
  private final List<Outcome> outcomes = new ArrayList<>();

  public Reconciliation(Workspace workspace, Position from, boolean merging) {
    this.workspace = workspace;
    this.from = from;
    this.merging = merging;
  }

  public void add(
      @Nullable TreeEntry ancestor, @Nullable Tracked ours, @Nullable TreeEntry theirs) {
    if (ours != null && theirs != null) {
      workspace.largeFiles().reuse(ours.path(), theirs);
    }
    inputs.add(new MergeInputs(ancestor, ours, theirs));
  }

  /** Whether a file stays away, since this system cannot give it its name. */
  boolean hasLeftOut() {
    return leftOut;
  }

  /** To an update, a file with such a name is one that the server does not have. */
  private void leaveOutImpossibleNames() {
    Lookalikes lookalikes =
        !workspace.files().ignoresCase() || merging
            ? null
            : new Lookalikes(
                workspace,
                inputs.stream()
                    .filter(
                        file ->
                            file.ours != null
                                && file.ancestor != null
                                && (file.theirs == null
                                    || !file.theirs.path().equals(file.ancestor.path())))
                    .map(file -> requireNonNull(file.source()))
                    .toList());
    List<MergeInputs> all =
        inputs.stream()
            .sorted(
                Comparator.comparing(file -> file.theirs == null ? "" : file.theirs.path().value()))
            .toList();
    inputs.clear();
    for (MergeInputs file : all) {
      ProjectPath path =
          file.theirs == null || file.theirs.path().equals(file.source())
              ? null
              : file.theirs.path();
      Optional<String> fault =
          path == null
              ? Optional.empty()
              : WorkingFiles.faultOf(path)
                  .or(
                      () ->
                          Optional.ofNullable(lookalikes)
                              .flatMap(names -> names.clash(path))
                              .map(
                                  clash ->
                                      "this system cannot tell "
                                          + clash.name()
                                          + " from "
                                          + clash.other()));
      if (path == null || fault.isEmpty()) {
        inputs.add(file);
        if (path != null && lookalikes != null) {
          lookalikes.add(path);
        }
      } else if (merging) {
        throw Problem.Kind.CONFLICT.because(
            path + " cannot be merged here: " + fault.get(),
            "nothing was changed; merge on another system");
      } else {
        leftOut = true;
        workspace.notice(
            path
                + " is left out of this workspace until it is renamed on another system: "
                + fault.get());
        if (file.ancestor != null) {
          inputs.add(new MergeInputs(file.ancestor, file.ours, null));
        }
      }
    }
  }

  /** A file that is there already, and equal, is taken for theirs. */
  private MergeInputs withFileThere(MergeInputs file) throws IOException {
    TreeEntry theirs = file.theirs;
    return file.ours == null
            && file.ancestor == null
            && theirs != null
            && !workspace.isKnownAs(theirs.path())
            && workspace.files().holds(theirs.path(), theirs)
        ? new MergeInputs(null, Tracked.added(theirs.path(), file.origin()), theirs)
        : file;
  }

  boolean isEmpty() {
    return inputs.isEmpty();
  }

  /**
   * Downloads first, and only then looks at the files, which may change meanwhile. Nothing is
   * changed yet.
   */
  public List<MergeInputs> plan() throws IOException {
    if (Platform.WINDOWS || workspace.files().ignoresCase()) {
      leaveOutImpossibleNames();
    }
    for (int n = 0; n < inputs.size(); n++) {
      inputs.set(n, withFileThere(inputs.get(n)));
    }
    fetch();
    List<MergeInputs> wanted = new ArrayList<>();
    for (MergeInputs file : inputs) {
      if (aim(file)) {
        wanted.add(file);
      }
    }
    inputs.clear();
    inputs.addAll(wanted);
    return List.copyOf(inputs);
  }

  /** Stages the plan. The files and the state change when the result is committed. */
  public Rearrangement stage() throws IOException {
    Places places = place();
    Rearrangement changes = new Rearrangement(workspace, !merging);
    FileMerge merge = new FileMerge(workspace, changes, places, from, merging);
    for (MergeInputs file : inputs) {
      merge.stage(file).ifPresent(outcomes::add);
    }
    return changes;
  }

  List<Outcome> outcomes() {
    return outcomes.stream().sorted(Outcome.BY_PATH).toList();
  }

  /** A stash or a changeset still names a purged revision by the content that it had. */
  private void fetch() throws IOException {
    for (MergeInputs file : inputs) {
      file.ancestorPurged = file.ancestor != null && Purged.is(file.ancestor.sha256());
      if (merging
          && !file.ancestorPurged
          && file.theirs != null
          && Purged.is(file.theirs.sha256())) {
        throw new PurgedException(file.theirs);
      }
    }
    while (true) {
      try {
        workspace.fetch(inputs.stream().flatMap(this::needs).toList());
        return;
      } catch (PurgedException e) {
        List<MergeInputs> based =
            inputs.stream().filter(file -> !file.ancestorPurged && e.isOf(file.ancestor)).toList();
        if (based.isEmpty()) {
          throw e;
        }
        based.forEach(file -> file.ancestorPurged = true);
      }
    }
  }

  private Stream<TreeEntry> needs(MergeInputs file) {
    TreeEntry theirs = file.theirs;
    TreeEntry ancestor = file.ancestor;
    if (theirs == null) {
      return Stream.empty();
    }
    if (ancestor != null && !ancestor.equals(theirs) && ancestor.sha256().equals(theirs.sha256())) {
      return Stream.empty();
    }
    boolean diverged =
        ancestor != null
            && ancestor.text()
            && file.ours != null
            && file.ours.base() != null
            && !file.ours.base().sha256().equals(ancestor.sha256());
    return diverged && ancestor != null && !file.ancestorPurged
        ? Stream.of(theirs, ancestor)
        : Stream.of(theirs);
  }

  /** Decides whether the file stays and under which name. False if there is nothing to do. */
  private boolean aim(MergeInputs file) throws IOException {
    TreeEntry ancestor = file.ancestor;
    TreeEntry theirs = file.theirs;
    Tracked ours = file.ours;
    if (ours == null) {
      if (theirs == null || (ancestor != null && ancestor.sha256().equals(theirs.sha256()))) {
        return false;
      }
      file.target = theirs.path();
      if (ancestor != null) {
        file.conflict(
            Conflict.Kind.NOT_HERE,
            "it was deleted here and changed there; their "
                + MergeInputs.versionOf(theirs)
                + " is back");
      }
      return true;
    }
    file.found = workspace.files().look(ours.path());
    if (file.found.isPresent() && workspace.hasOpenConflict(ours)) {
      return keep(ours.path(), "it has a conflict to resolve first");
    }
    if (workspace.files().isHeldOpen(ours.path())) {
      return keep(ours.path(), "another program has it open; close it there");
    }
    boolean moved = ancestor != null && !ours.path().equals(ancestor.path());
    if (theirs == null) {
      if (file.found.isPresent() && (moved || !isAt(ours, requireNonNull(ancestor)))) {
        file.target = ours.path();
        file.conflict(
            Conflict.Kind.DELETED_THERE,
            "it was " + (moved ? "moved" : "changed") + " here and deleted there; yours stays");
      }
      return true;
    }
    if (file.found.blocked()) {
      return keep(
          ours.path(),
          "a folder, file or link is in the way of their " + MergeInputs.versionOf(theirs));
    }
    file.target = ancestor == null || moved ? ours.path() : theirs.path();
    if (!theirs.path().equals(file.target)
        && (ancestor == null || !theirs.path().equals(ancestor.path()))) {
      file.conflict(
          Conflict.Kind.PLACE,
          "it has this name here, and was moved to " + workspace.shown(theirs.path()) + " there");
    }
    return true;
  }

  private boolean isAt(Tracked ours, TreeEntry revision) throws IOException {
    return revision.equals(ours.base())
        ? workspace.condition(ours) == Condition.SAME
        : workspace.files().holds(ours.path(), revision);
  }

  /**
   * A file that cannot move keeps its place, which may stop another; so go on until none is
   * stopped.
   */
  private Places place() throws IOException {
    while (true) {
      List<ProjectPath> leaving =
          inputs.stream()
              .filter(file -> !Objects.equals(file.source(), file.target))
              .map(MergeInputs::source)
              .filter(Objects::nonNull)
              .toList();
      Places places = new Places(workspace, leaving);
      // An update brings what the server has, which may be look-alikes from an import.
      Lookalikes lookalikes = merging ? new Lookalikes(workspace, leaving) : null;
      Map<MergeInputs, Obstacle> stopped = new LinkedHashMap<>();
      for (MergeInputs file : inputs) {
        ProjectPath target = file.target;
        if (target != null && !target.equals(file.source())) {
          claim(target, places, lookalikes).ifPresent(obstacle -> stopped.put(file, obstacle));
        }
      }
      boolean again = stopped.keySet().stream().anyMatch(file -> file.ours != null);
      stopped.forEach(
          (file, obstacle) -> {
            if (file.ours != null || !again) {
              divert(file, obstacle, places);
            }
          });
      if (!merging) {
        inputs.removeIf(file -> stopped.containsKey(file) && (file.ours != null || !again));
      }
      if (!again) {
        return places;
      }
    }
  }

  /** {@code name} is the wanted path or one of its folders, and {@code ours} is what has it. */
  private record Obstacle(ProjectPath name, ProjectPath ours) {}

  private static Optional<Obstacle> claim(
      ProjectPath target, Places places, @Nullable Lookalikes lookalikes) throws IOException {
    ProjectPath same = places.obstacle(target);
    if (same != null) {
      return Optional.of(new Obstacle(same, same));
    }
    if (lookalikes != null) {
      Optional<Lookalikes.Clash> clash = lookalikes.clash(target);
      if (clash.isPresent()) {
        return Optional.of(new Obstacle(clash.get().name(), clash.get().other()));
      }
      lookalikes.add(target);
    }
    places.claim(target);
    return Optional.empty();
  }

  /**
   * An update can be repeated once the way is free. A merge is recorded, so it must bring
   * everything.
   */
  private void divert(MergeInputs file, Obstacle obstacle, Places places) {
    ProjectPath wanted = requireNonNull(file.target);
    String cause =
        "your "
            + workspace.shown(obstacle.ours())
            + " is in the way of their "
            + workspace.shown(wanted);
    if (!merging) {
      keep(requireNonNullElse(file.source(), wanted), cause);
      return;
    }
    file.conflict(Conflict.Kind.PLACE, cause);
    if (file.ours == null) {
      file.conflicts.add(Conflict.Kind.NOT_HERE);
    }
    file.target =
        file.ours == null ? places.claimBeside(wanted, obstacle.name()) : file.ours.path();
  }

  private boolean keep(ProjectPath path, String cause) {
    if (merging) {
      throw Problem.Kind.CONFLICT.because(
          workspace.shown(path) + " cannot be merged: " + cause,
          "nothing was changed; see to it, and merge again");
    }
    outcomes.add(new Outcome(Outcome.Kind.KEPT, path, cause));
    return false;
  }
}
