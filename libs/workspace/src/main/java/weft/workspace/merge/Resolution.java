package weft.workspace.merge;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.workspace.Condition;
import weft.workspace.Lookalikes;
import weft.workspace.Outcome;
import weft.workspace.Places;
import weft.workspace.Rearrangement;
import weft.workspace.Workspace;
import weft.workspace.disk.BaseContents;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.Conflict;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/** Settles conflicts. */
public final class Resolution {

  private Resolution() {}

  /** Which version stays. */
  public enum Choice {
    AS_IT_IS,
    MINE,
    THEIRS
  }

  /** What it replaces is kept under .weft/saved. */
  public static List<Outcome> resolve(Workspace workspace, PathScope scope, Choice choice)
      throws IOException {
    List<Tracked> files =
        workspace.tracked(scope).stream().filter(file -> file.conflict() != null).toList();
    if (files.isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "there is no conflict to resolve there", WorkspaceReason.NO_CONFLICTS);
    }
    scope.requireMatches(
        files.stream().flatMap(file -> Stream.of(file.path(), file.basePath())),
        "has no conflict",
        WorkspaceReason.NO_SUCH_CONFLICT);
    Rearrangement changes = new Rearrangement(workspace, false);
    Places places = new Places(workspace, List.of());
    Lookalikes lookalikes =
        new Lookalikes(
            workspace,
            files.stream()
                .filter(file -> movesToTheirName(file, choice))
                .map(Tracked::path)
                .toList());
    List<Outcome> outcomes = new ArrayList<>();
    for (Tracked file : files) {
      outcomes.add(settle(workspace, changes, places, lookalikes, file, choice));
    }
    changes.commit();
    for (Tracked file : files) {
      requireNonNull(file.conflict()).tidy(workspace.files());
    }

    return outcomes;
  }

  private static Outcome settle(
      Workspace workspace,
      Rearrangement changes,
      Places places,
      Lookalikes lookalikes,
      Tracked file,
      Choice choice)
      throws IOException {
    Conflict conflict = requireNonNull(file.conflict());
    Set<Conflict.Kind> kinds = conflict.kinds();
    TreeEntry theirs = conflict.theirs();
    Tracked after = file.withConflict(null);
    OnDisk found = workspace.files().look(file.path());
    if (choice == Choice.AS_IT_IS && conflict.hasMarkers(workspace.files(), file.path())) {
      throw Problem.Kind.CONFLICT.because(
          workspace.shown(file.path()) + " still has conflict markers",
          "edit them out, or choose a side with --mine or --theirs");
    }
    if (choice == Choice.MINE
        ? kinds.contains(Conflict.Kind.NOT_HERE)
        : (choice == Choice.THEIRS && theirs == null)) {
      changes.delete(file, found);
      if (file.base() != null) {
        workspace.state().putRemoved(file);
      }
      return new Outcome(Outcome.Kind.REMOVED, file.path(), keep(workspace, file, found));
    }
    if (theirs != null && movesToTheirName(file, choice)) {
      ProjectPath obstacle = places.obstacle(theirs.path());
      if (obstacle != null) {
        throw Problem.Kind.CONFLICT.because(
            workspace.shown(obstacle) + " is in the way of " + workspace.shown(file.path()),
            "move or remove it, and resolve again");
      }
      lookalikes.claim(theirs.path());
      places.claim(theirs.path());
      after = after.at(theirs.path());
    }
    if (choice == Choice.THEIRS
        && theirs != null
        && (kinds.contains(Conflict.Kind.LINES) || kinds.contains(Conflict.Kind.CONTENT))) {
      changes.write(file, found, after, theirs, theirs.mode());
    } else if (choice == Choice.MINE
        && conflict.mine() != null
        && kinds.contains(Conflict.Kind.LINES)) {
      try (InputStream mine = Files.newInputStream(workspace.root().resolve(conflict.mine()))) {
        changes.write(
            file,
            found,
            after,
            mine,
            found.mode() == Mode.EXECUTABLE ? Mode.EXECUTABLE : Mode.FILE);
      }
    } else {
      changes.carry(file, after);
      return new Outcome(Outcome.Kind.RESOLVED, after.path(), "");
    }
    return new Outcome(Outcome.Kind.RESOLVED, after.path(), keep(workspace, file, found));
  }

  private static boolean movesToTheirName(Tracked file, Choice choice) {
    Conflict conflict = requireNonNull(file.conflict());
    return choice == Choice.THEIRS
        && conflict.theirs() != null
        && conflict.kinds().contains(Conflict.Kind.PLACE)
        && !conflict.theirs().path().equals(file.path());
  }

  private static String keep(Workspace workspace, Tracked file, OnDisk found) throws IOException {
    boolean onServer =
        file.base() != null
            && BaseContents.isLarge(file.base())
            && workspace.condition(file) == Condition.SAME;
    return found.isPresent() && !onServer
        ? "; what it held is in "
            + workspace.shown(
                workspace.files().keep(workspace.files().fileOf(file.path()), file.path()))
        : "";
  }
}
