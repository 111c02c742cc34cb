package weft.workspace;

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
import weft.protocol.Problem;
import weft.protocol.ProjectPath;
import weft.protocol.history.Position;
import weft.protocol.history.TreeEntry;

/**
 * Brings the changes between ancestors and their descendants into the working files. An update
 * makes the descendants the files' bases; a merge leaves the changes to be checked in.
 */
final class Reconciliation {
  private final Workspace workspace;
  private final Position from;
  private final boolean merging;
  private final List<Meeting> meetings = new ArrayList<>();
  private final List<Outcome> outcomes = new ArrayList<>();

  Reconciliation(Workspace workspace, Position from, boolean merging) {
    this.workspace = workspace;
    this.from = from;
    this.merging = merging;
  }

  static Map<Long, TreeEntry> byHistory(List<TreeEntry> entries) {
    Map<Long, TreeEntry> map = new LinkedHashMap<>();
    entries.forEach(entry -> map.put(entry.history(), entry));
    return map;
  }

  void add(@Nullable TreeEntry ancestor, @Nullable Tracked ours, @Nullable TreeEntry theirs)
      throws IOException {
    // A file that is there already, and equal, is taken for theirs.
    boolean there =
        ours == null
            && ancestor == null
            && theirs != null
            && !workspace.state.tracked.containsKey(theirs.path())
            && workspace.files.holds(theirs.path(), theirs);
    meetings.add(
        new Meeting(
            ancestor,
            there && theirs != null ? Tracked.added(theirs.path(), theirs) : ours,
            theirs));
  }

  /**
   * Downloads first, and only then looks at the files, which may change meanwhile. Nothing is
   * changed yet.
   */
  List<Meeting> plan() throws IOException {
    workspace.contents.fetch(meetings.stream().flatMap(this::needs).toList());
    List<Meeting> wanted = new ArrayList<>();
    for (Meeting meeting : meetings) {
      if (aim(meeting)) {
        wanted.add(meeting);
      }
    }
    meetings.clear();
    meetings.addAll(wanted);
    return List.copyOf(meetings);
  }

  /** Stages the plan. The files and the state change when the result is committed. */
  Rearrangement stage() throws IOException {
    Places places = place();
    Rearrangement changes = new Rearrangement(workspace, !merging);
    FileMerge merge = new FileMerge(workspace, changes, places, from, merging);
    for (Meeting meeting : meetings) {
      merge.stage(meeting).ifPresent(outcomes::add);
    }
    return changes;
  }

  List<Outcome> outcomes() {
    return outcomes.stream().sorted(Comparator.comparing(Outcome::path)).toList();
  }

  private Stream<TreeEntry> needs(Meeting meeting) {
    TreeEntry theirs = meeting.theirs;
    TreeEntry ancestor = meeting.ancestor;
    if (theirs == null) {
      return Stream.empty();
    }
    if (ancestor != null && !ancestor.equals(theirs) && ancestor.sha256().equals(theirs.sha256())) {
      return Stream.empty();
    }
    boolean diverged =
        ancestor != null
            && ancestor.text()
            && meeting.ours != null
            && meeting.ours.base() != null
            && !meeting.ours.base().sha256().equals(ancestor.sha256());
    return diverged && ancestor != null ? Stream.of(theirs, ancestor) : Stream.of(theirs);
  }

  /** Decides whether the file stays and under which name. False if there is nothing to do. */
  private boolean aim(Meeting meeting) throws IOException {
    TreeEntry ancestor = meeting.ancestor;
    TreeEntry theirs = meeting.theirs;
    Tracked ours = meeting.ours;
    if (ours == null) {
      if (theirs == null || (ancestor != null && ancestor.sha256().equals(theirs.sha256()))) {
        return false;
      }
      meeting.target = theirs.path();
      if (ancestor != null) {
        meeting.conflict(
            Conflict.Kind.NOT_HERE,
            "it was deleted here and changed there; their " + theirs.sid() + " is back");
      }
      return true;
    }
    meeting.found = workspace.files.look(ours.path());
    if (meeting.found.isPresent() && workspace.hasOpenConflict(ours)) {
      return keep(ours.path(), "it has a conflict to resolve first");
    }
    boolean moved = ancestor != null && !ours.path().equals(ancestor.path());
    if (theirs == null) {
      if (meeting.found.isPresent() && (moved || !isAt(ours, requireNonNull(ancestor)))) {
        meeting.target = ours.path();
        meeting.conflict(
            Conflict.Kind.DELETED_THERE,
            "it was " + (moved ? "moved" : "changed") + " here and deleted there; yours stays");
      }
      return true;
    }
    if (meeting.found.blocked()) {
      return keep(ours.path(), "a folder, file or link is in the way of " + theirs.sid());
    }
    meeting.target = ancestor == null || moved ? ours.path() : theirs.path();
    if (!theirs.path().equals(meeting.target)
        && (ancestor == null || !theirs.path().equals(ancestor.path()))) {
      meeting.conflict(
          Conflict.Kind.PLACE,
          "it has this name here, and was moved to " + workspace.shown(theirs.path()) + " there");
    }
    return true;
  }

  private boolean isAt(Tracked ours, TreeEntry revision) throws IOException {
    return revision.equals(ours.base())
        ? workspace.condition(ours) == Condition.SAME
        : workspace.files.holds(ours.path(), revision);
  }

  /**
   * A file that cannot move keeps its place, which may stop another; so go on until none is
   * stopped.
   */
  private Places place() throws IOException {
    while (true) {
      List<ProjectPath> leaving =
          meetings.stream()
              .filter(meeting -> !Objects.equals(meeting.source(), meeting.target))
              .map(Meeting::source)
              .filter(Objects::nonNull)
              .toList();
      Places places = new Places(workspace, leaving);
      // An update brings what the server has, which may be look-alikes from an import.
      Lookalikes lookalikes = merging ? new Lookalikes(workspace, leaving) : null;
      Map<Meeting, Obstacle> stopped = new LinkedHashMap<>();
      for (Meeting meeting : meetings) {
        ProjectPath target = meeting.target;
        if (target != null && !target.equals(meeting.source())) {
          claim(target, places, lookalikes).ifPresent(obstacle -> stopped.put(meeting, obstacle));
        }
      }
      boolean again = stopped.keySet().stream().anyMatch(meeting -> meeting.ours != null);
      stopped.forEach(
          (meeting, obstacle) -> {
            if (meeting.ours != null || !again) {
              divert(meeting, obstacle, places);
            }
          });
      if (!merging) {
        meetings.removeIf(
            meeting -> stopped.containsKey(meeting) && (meeting.ours != null || !again));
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
  private void divert(Meeting meeting, Obstacle obstacle, Places places) {
    ProjectPath wanted = requireNonNull(meeting.target);
    String cause =
        "your "
            + workspace.shown(obstacle.ours())
            + " is in the way of their "
            + workspace.shown(wanted);
    if (!merging) {
      keep(requireNonNullElse(meeting.source(), wanted), cause);
      return;
    }
    meeting.conflict(Conflict.Kind.PLACE, cause);
    if (meeting.ours == null) {
      meeting.conflicts.add(Conflict.Kind.NOT_HERE);
    }
    meeting.target =
        meeting.ours == null ? places.claimBeside(wanted, obstacle.name()) : meeting.ours.path();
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
