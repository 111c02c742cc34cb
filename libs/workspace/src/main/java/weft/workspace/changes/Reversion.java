package weft.workspace.changes;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.WorkspaceId;
import weft.workspace.Condition;
import weft.workspace.HeldLocks;
import weft.workspace.Outcome;
import weft.workspace.Places;
import weft.workspace.Rearrangement;
import weft.workspace.ServerRollback;
import weft.workspace.StampScan;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;

/** Undoes what has not been checked in, and gives up locks. Changes are saved, never dropped. */
public final class Reversion {
  private Reversion() {}

  /** A pending merge is given up once no change is left. */
  public static List<Outcome> revert(Workspace workspace, PathScope scope) throws IOException {
    return revert(workspace, scope, Map.of());
  }

  /**
   * A file that still looks as {@code stashed} says is on the server, so no copy of it stays here.
   */
  static List<Outcome> revert(
      Workspace workspace, PathScope scope, Map<ProjectPath, OnDisk> stashed) throws IOException {
    workspace.requireTracked(scope);
    ServerRollback.requireNone(workspace);
    workspace.connect();
    Set<String> held = heldHere(workspace, scope);
    List<Tracked> open = new ArrayList<>();
    Map<ProjectPath, Tracked> candidates = new TreeMap<>();
    Stream.concat(
            new StampScan(workspace, scope).suspects().stream(),
            workspace.state().withBasePaths(held).stream())
        .forEach(file -> candidates.put(file.path(), file));
    for (Tracked file : candidates.values()) {
      if (file.locked()
          || file.taken() != null
          || file.conflict() != null
          || held.contains(file.basePath().composed())
          || workspace.isChanged(file)
          || workspace.condition(file) == Condition.MISSING) {
        open.add(file);
      }
    }
    List<Tracked> removed = workspace.removed(scope);
    List<Tracked> based =
        Stream.concat(open.stream().filter(file -> file.base() != null), removed.stream()).toList();
    requireRoom(workspace, open, based);
    List<Outcome> outcomes = restore(workspace, open, removed, stashed);
    HeldLocks.release(
        workspace,
        based.stream()
            .filter(file -> file.locked() || held.contains(file.basePath().composed()))
            .toList());
    for (Tracked file : open) {
      if (file.conflict() != null) {
        file.conflict().tidy(workspace.files());
      }
    }
    if (workspace.state().merge() != null && !workspace.hasChanges()) {
      workspace.state().setMerge(null);
    } else if (workspace.state().merge() != null && !outcomes.isEmpty()) {
      workspace.notice(
          workspace.state().merge().inWords()
              + " is still pending; checking it in declines what you reverted, so no later merge brings that");
    }
    workspace.save();
    return outcomes.stream().sorted(Outcome.BY_PATH).toList();
  }

  private static List<Outcome> restore(
      Workspace workspace,
      List<Tracked> open,
      List<Tracked> removed,
      Map<ProjectPath, OnDisk> stashed)
      throws IOException {
    List<TreeEntry> needed = new ArrayList<>(removed.stream().map(Tracked::requireBase).toList());
    for (Tracked file : open) {
      if (file.base() != null && workspace.condition(file) != Condition.SAME) {
        needed.add(file.base());
        workspace.largeFiles().reuse(file.path(), file.base());
      }
    }
    workspace.fetch(needed);
    Rearrangement changes = new Rearrangement(workspace, false);
    List<Outcome> outcomes = new ArrayList<>();
    for (Tracked file : open) {
      TreeEntry base = file.base();
      OnDisk found = workspace.files().look(file.path());
      boolean onServer = found.equals(stashed.get(file.path()));
      if (base == null) {
        if (onServer) {
          changes.delete(file, found);
        } else {
          outcomes.add(forget(workspace, changes, file));
        }
        continue;
      }
      String saved = onServer ? "" : saveChanges(workspace, file);
      if (workspace.condition(file) == Condition.SAME) {
        changes.carry(file, Tracked.of(base, file.asOf()));
      } else {
        changes.write(file, found, Tracked.of(base, file.asOf()), base, base.mode());
      }
      outcomes.add(
          new Outcome(
              Outcome.Kind.REVERTED,
              base.path(),
              (file.isMoved() ? " is back from " + workspace.shown(file.path()) : " is closed")
                  + saved));
    }
    for (Tracked file : removed) {
      TreeEntry base = file.requireBase();
      changes.write(null, OnDisk.MISSING, Tracked.of(base, file.asOf()), base, base.mode());
      workspace.state().forgetRemoved(base.history());
      outcomes.add(new Outcome(Outcome.Kind.REVERTED, base.path(), " is back"));
    }
    changes.commit();
    return outcomes;
  }

  /** Stops adding a file. It stays on disk, unless it is just what a merge brought. */
  static Outcome forget(Workspace workspace, Rearrangement changes, Tracked file)
      throws IOException {
    OnDisk found = workspace.files().look(file.path());
    boolean brought = file.origin() != null && workspace.files().holds(file.path(), file.origin());
    if (brought) {
      changes.delete(file, found);
    } else {
      changes.relabel(file, null);
    }
    return new Outcome(
        Outcome.Kind.REVERTED,
        file.path(),
        " is no longer added" + (found.isPresent() && !brought ? "; the file stays" : ""));
  }

  /** Returns the words that say where, if there were any. */
  static String saveChanges(Workspace workspace, Tracked file) throws IOException {
    return workspace.condition(file) == Condition.DIFFERENT
        ? "; your changes are in " + workspace.shown(workspace.files().saveAside(file.path()))
        : "";
  }

  /**
   * An unknown file that has taken a former name is saved aside later; anything else must go first.
   */
  private static void requireRoom(Workspace workspace, List<Tracked> open, List<Tracked> based)
      throws IOException {
    Places places = new Places(workspace, open.stream().map(Tracked::path).toList());
    for (Tracked file : based) {
      ProjectPath path = file.basePath();
      ProjectPath obstacle =
          workspace.files().look(path).isPresent()
              ? places.trackedObstacle(path)
              : places.obstacle(path);
      if (obstacle != null) {
        throw Problem.Kind.CONFLICT.because(
            workspace.shown(path)
                + " cannot be put back: "
                + workspace.shown(obstacle)
                + " is in the way",
            "nothing was changed; revert that too, or move it");
      }
    }
  }

  /**
   * The paths in scope that this workspace holds, or that an earlier one at the same place held. It
   * throws before any file is touched if they are another user's.
   */
  private static Set<String> heldHere(Workspace workspace, PathScope scope) throws IOException {
    WorkspaceId here = workspace.id();
    RemoteProject project = workspace.remote();
    RefName branch = workspace.line().branch();
    Map<WorkspaceId, List<ProjectPath>> byWorkspace =
        project.locks().stream()
            .filter(
                lock ->
                    scope.holds(lock.path())
                        && lock.branch().equals(branch)
                        && (lock.workspace().id().equals(here.id())
                            || lock.workspace().label().equals(here.label())))
            .collect(
                Collectors.groupingBy(
                    Lock::workspace, Collectors.mapping(Lock::path, Collectors.toList())));
    byWorkspace.forEach(
        (holder, paths) -> {
          LockRequest request = new LockRequest(holder, branch, paths, false, null);
          if (holder.id().equals(here.id())) {
            requireHolder(project, request);
          } else {
            project.release(request);
          }
        });
    return byWorkspace.values().stream()
        .flatMap(List::stream)
        .map(ProjectPath::composed)
        .collect(Collectors.toSet());
  }

  /**
   * Asking for a lock again tells whether it is this user's. Rules that have changed since must not
   * stop its release.
   */
  private static void requireHolder(RemoteProject project, LockRequest request) {
    try {
      project.lock(request);
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.LOCKED)) {
        throw e;
      }
    }
  }
}
