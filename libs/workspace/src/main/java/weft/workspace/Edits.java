package weft.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;
import weft.protocol.ProjectPath;
import weft.protocol.Texts;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeEntry;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.WorkspaceId;
import weft.workspace.WorkingFiles.Condition;
import weft.workspace.client.RemoteProject;

/** Opens files for editing, and gives them up. */
public final class Edits {
  public static final String CATCH_UP =
      "`weft unedit PATH` saves your changes beside the file; then run `weft update`, and make them again";

  private Edits() {}

  /** A file that is locked and writable. {@code fetched} if it was outdated or missing. */
  public record Opened(ProjectPath path, String sid, boolean fetched) {}

  /** A file that is no longer open. {@code saved} is where its changes went, if it had any. */
  public record Closed(ProjectPath path, boolean wasAdded, @Nullable Path saved) {}

  /** Locks first and then reads the tips, so that no check-in can come between. All or none. */
  public static List<Opened> edit(Workspace workspace, RemoteProject project, Scope scope)
      throws IOException {
    List<ProjectPath> paths = workspace.tracked(scope).stream().map(Tracked::path).toList();
    if (paths.isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "there is no checked-in file to lock here", "a file that was added needs no lock");
    }
    workspace.requireSameHistory(project);
    List<ProjectPath> newlyLocked =
        paths.stream().filter(path -> !workspace.state.isLocked(path)).toList();
    project.lock(new LockRequest(workspace.id(), paths));
    Tree tips = project.lookUp(paths);
    Update update = Update.toTips(workspace, project, tips, tips.entries());
    if (!update.kept().isEmpty()) {
      workspace.save();
      workspace.release(project, newlyLocked);
      throw Problem.Kind.OUTDATED.because(
          Texts.lines(
              update.kept().stream()
                  .map(kept -> kept.path() + " is outdated: " + kept.cause())
                  .toList()),
          "no lock was taken; " + CATCH_UP);
    }
    Set<TreeEntry> fetched = new HashSet<>(update.fetched());
    for (TreeEntry tip : tips.entries()) {
      workspace.state.put(new Tracked(tip, true, ""));
      workspace.files.setWritable(tip.path(), true);
    }
    workspace.save();
    return tips.entries().stream()
        .map(tip -> new Opened(tip.path(), tip.sid(), fetched.contains(tip)))
        .toList();
  }

  /** Puts back each file's base revision, after saving its changes, and then frees its lock. */
  public static List<Closed> unedit(Workspace workspace, RemoteProject project, Scope scope)
      throws IOException {
    List<Tracked> files = workspace.tracked(scope);
    workspace.requireSameHistory(project);
    Set<String> held = heldHere(workspace, project, scope);
    Map<ProjectPath, Closed> closed = new TreeMap<>();
    List<TreeEntry> changed = new ArrayList<>();
    for (Tracked file : files) {
      Condition condition = workspace.files.condition(file);
      if (condition == Condition.DIFFERENT || condition == Condition.MISSING) {
        changed.add(file.base());
      } else if (!file.locked() && !held.contains(file.path().composed())) {
        continue;
      }
      closed.put(file.path(), new Closed(file.path(), false, null));
      workspace.state.put(file.withLock(false));
    }
    Fetch.into(
        workspace,
        project,
        changed,
        base -> {
          if (workspace.files.isRegular(base.path())) {
            closed.put(
                base.path(),
                new Closed(base.path(), false, workspace.files.saveAside(base.path())));
          }
          return true;
        });
    workspace.release(
        project, closed.keySet().stream().filter(path -> held.contains(path.composed())).toList());
    for (ProjectPath path : closed.keySet()) {
      workspace.files.setWritable(path, false);
    }
    for (ProjectPath path : workspace.added(scope)) {
      workspace.state.added.remove(path);
      closed.put(path, new Closed(path, true, null));
    }
    workspace.save();
    return List.copyOf(closed.values());
  }

  /**
   * The paths in scope that this workspace holds, or that an earlier one at the same place held. It
   * throws before any file is touched if they are another user's.
   */
  private static Set<String> heldHere(Workspace workspace, RemoteProject project, Scope scope) {
    WorkspaceId here = workspace.id();
    Map<WorkspaceId, List<ProjectPath>> byWorkspace =
        project.locks().stream()
            .filter(
                lock ->
                    scope.holds(lock.path())
                        && (lock.workspace().id().equals(here.id())
                            || lock.workspace().label().equals(here.label())))
            .collect(
                Collectors.groupingBy(
                    Lock::workspace, Collectors.mapping(Lock::path, Collectors.toList())));
    byWorkspace.forEach(
        (holder, paths) -> {
          if (holder.id().equals(here.id())) {
            project.lock(new LockRequest(holder, paths));
          } else {
            project.release(new LockRequest(holder, paths));
          }
        });
    return byWorkspace.values().stream()
        .flatMap(List::stream)
        .map(ProjectPath::composed)
        .collect(Collectors.toSet());
  }
}
