package weft.workspace.changes;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.Problem;
import weft.protocol.locks.Lock;
import weft.workspace.Locking;
import weft.workspace.ServerRollback;
import weft.workspace.Workspace;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;

/** Opens files for editing. */
public final class Edits {
  private Edits() {}

  /**
   * A file that is locked and writable. {@code fetched} if it was outdated or missing; {@code
   * others} edit it jointly; {@code takenFrom} lost it just now.
   */
  public record Opened(
      ProjectPath path, Sid sid, boolean fetched, List<Lock> others, @Nullable String takenFrom) {}

  /** All or none. With a reason to {@code takeOver}, locks are taken from their holders. */
  public static List<Opened> edit(Workspace workspace, PathScope scope, @Nullable String takeOver)
      throws IOException {
    workspace.requireBranch();
    List<Tracked> files =
        workspace.present(scope).stream().filter(file -> file.base() != null).toList();
    if (files.isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "there is no checked-in file to lock here", "a file that was added needs no lock");
    }
    ServerRollback.requireNone(workspace);
    workspace.connect();
    files = files.stream().map(file -> workspace.state().get(file.path())).toList();
    Locking locking = new Locking(workspace, Locking.Missing.FETCH);
    List<Lock> granted = locking.take(files, false, takeOver);
    Map<String, Lock> mine =
        granted.stream()
            .collect(
                Collectors.toMap(
                    lock -> lock.path().composed(), lock -> lock, (first, _) -> first));
    Map<String, List<Lock>> others =
        granted.stream().noneMatch(lock -> lock.reach() == Lock.Reach.JOINT)
            ? Map.of()
            : workspace.remote().locks().stream()
                .filter(
                    lock ->
                        lock.branch().equals(workspace.line().branch())
                            && !lock.workspace().id().equals(workspace.state().id()))
                .collect(Collectors.groupingBy(lock -> lock.path().composed()));
    return files.stream()
        .map(
            file -> {
              String key = file.basePath().composed();
              Lock.Takeover takeover =
                  file.locked() || !mine.containsKey(key) ? null : mine.get(key).takeover();
              return new Opened(
                  file.path(),
                  workspace.state().get(file.path()).requireBase().sid(),
                  locking.fetched(file.path()),
                  others.getOrDefault(key, List.of()),
                  takeover == null ? null : takeover.user());
            })
        .toList();
  }
}
