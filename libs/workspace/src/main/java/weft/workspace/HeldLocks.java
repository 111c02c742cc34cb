package weft.workspace;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.Texts;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/** Keeps a workspace's locks and the server's in step. */
public final class HeldLocks {
  private HeldLocks() {}

  /**
   * Forgets the locks that have ended, and says who took any. Those that the server has lost are
   * taken again. Reads go on without lock-service.
   */
  static void refresh(Workspace workspace) throws IOException {
    if (workspace.state().unusual().noneMatch(Tracked::locked)) {
      return;
    }
    Set<String> lost =
        workspace
            .state()
            .unusual()
            .filter(Tracked::locked)
            .map(HeldLocks::key)
            .collect(Collectors.toCollection(HashSet::new));
    Map<String, EndedLock> endings = new HashMap<>();
    try {
      workspace.remote().locks().stream()
          .filter(lock -> lock.workspace().id().equals(workspace.state().id()))
          .forEach(lock -> lost.remove(lock.path().composed()));
      if (lost.isEmpty()) {
        return;
      }
      Iterator<EndedLock> record =
          workspace
              .remote()
              .lockRecord(null, workspace.state().id(), null)
              .filter(ended -> lost.contains(ended.lock().path().composed()))
              .iterator();
      while (endings.size() < lost.size() && record.hasNext()) {
        EndedLock ended = record.next();
        endings.putIfAbsent(ended.lock().path().composed(), ended);
      }
      lost.removeAll(
          LostLocks.retake(
              workspace,
              workspace
                  .state()
                  .unusual()
                  .filter(file -> file.locked() && lost.contains(key(file)))
                  .toList(),
              endings));
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.UNAVAILABLE)) {
        return;
      }
      throw e;
    }
    workspace
        .state()
        .replace(
            lost,
            file ->
                file.locked() ? file.takenBy(tell(workspace, file, endings.get(key(file)))) : file);
    protect(workspace, lost);
  }

  private static Lock.@Nullable Takeover tell(
      Workspace workspace, Tracked file, @Nullable EndedLock ended) {
    Lock.Takeover taker = ended == null ? null : ended.takenBy();
    if (taker != null) {
      workspace.notice(
          taker.user()
              + " took your lock on "
              + workspace.shown(file.path())
              + ": "
              + taker.reason(),
          WorkspaceReason.LOCK_TAKEN);
    }
    return taker;
  }

  /**
   * Asks for the files' locks, all or none. The state does not show them until they are {@link
   * #mark}ed.
   */
  public static List<Lock> request(
      Workspace workspace, List<Tracked> files, boolean exclusive, @Nullable String takeOver)
      throws IOException {
    return request(workspace, files, exclusive, takeOver, workspace.state().merge() != null);
  }

  /** {@code merging} if the files may lack another branch's change, which they are to get. */
  public static List<Lock> request(
      Workspace workspace,
      List<Tracked> files,
      boolean exclusive,
      @Nullable String takeOver,
      boolean merging)
      throws IOException {
    return files.isEmpty()
        ? List.of()
        : workspace
            .remote()
            .lock(
                new LockRequest(
                    workspace.id(),
                    workspace.line().branch(),
                    paths(files),
                    exclusive,
                    takeOver,
                    merging));
  }

  /** Frees the files' locks on the server alone. */
  public static void release(Workspace workspace, List<Tracked> files) throws IOException {
    if (!files.isEmpty()) {
      workspace
          .remote()
          .release(
              new LockRequest(
                  workspace.id(), workspace.line().branch(), paths(files), false, null));
    }
  }

  /** Records that the files are locked or not, and saves the state. */
  public static void mark(Workspace workspace, List<Tracked> files, boolean locked)
      throws IOException {
    Set<String> keys = files.stream().map(HeldLocks::key).collect(Collectors.toSet());
    workspace.state().replace(keys, file -> file.base() != null ? file.withLock(locked) : file);
    protect(workspace, keys);
  }

  /**
   * Refuses to move or remove folders under which others hold locks, even on files that are not
   * here.
   */
  public static void requireNoneBelow(Workspace workspace, PathScope scope) throws IOException {
    List<String> held =
        workspace.remote().locks().stream()
            .filter(
                lock ->
                    scope.holds(lock.path())
                        && lock.branch().equals(workspace.line().branch())
                        && !lock.workspace().id().equals(workspace.state().id()))
            .map(
                lock ->
                    lock.path()
                        + " is locked by "
                        + lock.user()
                        + " in "
                        + lock.workspace().label())
            .toList();
    if (!held.isEmpty()) {
      throw Problem.Kind.LOCKED.because(Texts.lines(held), WorkspaceReason.LOCK_HELD_ELSEWHERE);
    }
  }

  private static void protect(Workspace workspace, Set<String> keys) throws IOException {
    for (Tracked file : workspace.state().withBasePaths(keys)) {
      workspace.protect(file.path());
    }
    workspace.save();
  }

  private static List<ProjectPath> paths(List<Tracked> files) {
    return files.stream().map(Tracked::basePath).distinct().toList();
  }

  static String key(Tracked file) {
    return file.basePath().composed();
  }
}
