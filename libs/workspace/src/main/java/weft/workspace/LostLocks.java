package weft.workspace;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.Texts;
import weft.protocol.locks.EndedLock;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/**
 * Locks that a workspace counts on and the server does not have, as after a restore. The server's
 * record may then show the end of an earlier lock on the same file.
 */
final class LostLocks {
  private LostLocks() {}

  /**
   * Takes them again, but for those that a takeover or this workspace's own check-in ended. It
   * tells the user how each fared, and returns the keys of those that are held again.
   */
  static Set<String> retake(
      Workspace workspace, List<Tracked> files, Map<String, EndedLock> endings) throws IOException {
    Set<String> committed = committed(workspace, files, endings);
    List<Tracked> wanted =
        files.stream()
            .filter(
                file ->
                    !ended(file, endings, EndedLock.End.TAKEN)
                        && !committed.contains(HeldLocks.key(file)))
            .toList();
    List<Tracked> held = new ArrayList<>();
    for (boolean exclusive : List.of(false, true)) {
      held.addAll(
          request(
              workspace,
              wanted.stream()
                  .filter(file -> (file.isMoved() || workspace.isRemoved(file)) == exclusive)
                  .toList(),
              exclusive));
    }
    if (!held.isEmpty()) {
      workspace.notice(
          Texts.lines(
              held.stream()
                  .map(
                      file ->
                          "the server had lost your lock on "
                              + workspace.shown(file.path())
                              + "; it is yours again")
                  .toList()));
    }
    return held.stream().map(HeldLocks::key).collect(Collectors.toSet());
  }

  /** Those that a check-in which got no answer has changed after all. */
  private static Set<String> committed(
      Workspace workspace, List<Tracked> files, Map<String, EndedLock> endings) throws IOException {
    List<Tracked> sent =
        files.stream().filter(file -> ended(file, endings, EndedLock.End.CHECKED_IN)).toList();
    if (workspace.state().unanswered() == null
        || sent.isEmpty()
        || ServerRollback.happened(workspace)) {
      return Set.of();
    }
    Set<TreeEntry> tips =
        new HashSet<>(
            workspace
                .remote()
                .lookUp(workspace.line().at(), sent.stream().map(Tracked::basePath).toList())
                .entries());
    return sent.stream()
        .filter(file -> !tips.contains(file.base()))
        .map(HeldLocks::key)
        .collect(Collectors.toSet());
  }

  /**
   * A request is all or none, so one that is refused is halved. Returns those that were granted.
   */
  private static List<Tracked> request(Workspace workspace, List<Tracked> files, boolean exclusive)
      throws IOException {
    try {
      HeldLocks.request(workspace, files, exclusive, null);
      return files;
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.UNAVAILABLE)) {
        throw e;
      } else if (files.size() == 1) {
        workspace.notice(
            "the server has lost your lock on "
                + workspace.shown(files.getFirst().path())
                + ", and it cannot be taken again: "
                + e.problem().detail(),
            WorkspaceReason.LOCK_LOST);
        return List.of();
      }
    }
    List<Tracked> held =
        new ArrayList<>(request(workspace, files.subList(0, files.size() / 2), exclusive));
    held.addAll(request(workspace, files.subList(files.size() / 2, files.size()), exclusive));
    return held;
  }

  private static boolean ended(Tracked file, Map<String, EndedLock> endings, EndedLock.End how) {
    EndedLock ended = endings.get(HeldLocks.key(file));
    return ended != null && ended.end() == how;
  }
}
