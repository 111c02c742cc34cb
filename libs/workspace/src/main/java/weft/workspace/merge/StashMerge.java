package weft.workspace.merge;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Position;
import weft.protocol.history.Stash;
import weft.workspace.HeldLocks;
import weft.workspace.Outcome;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/** Brings a stash's changes into the working files. The stash stays on the server. */
public final class StashMerge {
  private StashMerge() {}

  /**
   * Updates the workspace first.
   *
   * @param locking takes the files' locks if they are free. Someone who only looks holds up nobody
   */
  public static List<Outcome> apply(Workspace workspace, Stash stash, boolean locking)
      throws IOException {
    workspace.requireBranch();
    if (workspace.pendingMerge().isPresent()) {
      workspace.requireNoChanges("apply a stash");
    }
    RemoteProject project = workspace.remote();
    List<Stash.File> files;
    try (Stream<Stash.File> stashed =
        project.history().stashedFiles(project.name(), stash.number())) {
      files = stashed.toList();
    }
    Merges.requireDone(workspace, Update.run(workspace));
    workspace.forgetFollowedPurge();
    Map<Long, Tracked> ours = byHistory(workspace, files);
    if (!workspace.state().selection().isEverything()
        && files.stream().anyMatch(file -> isOutside(workspace, ours, file))) {
      Merges.reachOutside(
          workspace,
          project.tree(workspace.line().at()),
          sides(files, Stash.File::before),
          sides(files, Stash.File::after));
      ours.putAll(byHistory(workspace, files));
    }

    Reconciliation reconciliation =
        new Reconciliation(workspace, new Position(stash.branch(), 0, "", false), true);
    for (Stash.File file : files) {
      TreeEntry before = file.before();
      Tracked here =
          before == null
              ? workspace.state().find(requireNonNull(file.after()).path())
              : ours.get(before.history());
      boolean leaves =
          before == null
              && here != null
              && here.base() != null
              && ours.containsKey(here.base().history());
      if (here != null && here.base() == null && file.after() == null) {
        continue;
      }
      if (before != null && file.after() != null && workspace.state().isRemoved(before.history())) {
        throw Problem.Kind.CONFLICT.because(
            "the stash changes "
                + workspace.shown(before.path())
                + ", which is removed in this workspace",
            WorkspaceReason.REMOVED_HERE);
      }
      reconciliation.add(before, leaves ? null : here, file.after());
    }
    List<MergeInputs> plan = reconciliation.plan();
    reconciliation.stage().commit();
    if (locking) {
      lock(workspace, plan);
    }
    return reconciliation.outcomes();
  }

  private static void lock(Workspace workspace, List<MergeInputs> plan) throws IOException {
    List<Tracked> staying = new ArrayList<>();
    List<Tracked> leaving = new ArrayList<>();
    for (MergeInputs file : plan) {
      if (file.ours != null && file.ours.base() != null) {
        (file.ours.path().equals(file.target) ? staying : leaving).add(file.ours);
      }
    }
    try {
      HeldLocks.request(workspace, staying, false, null);
      HeldLocks.mark(workspace, staying, true);
      HeldLocks.request(workspace, leaving, true, null);
      HeldLocks.mark(workspace, leaving, true);
    } catch (ProblemException e) {
      workspace.notice(
          "the stash is applied, but not all its files are locked:\n" + e.problem().detail());
    }
  }

  private static boolean isOutside(Workspace workspace, Map<Long, Tracked> ours, Stash.File file) {
    return (file.before() != null && !ours.containsKey(file.before().history()))
        || (file.after() != null && !workspace.state().selection().holds(file.after().path()));
  }

  /** The workspace's files that the stash started from. */
  private static Map<Long, Tracked> byHistory(Workspace workspace, List<Stash.File> files) {
    Set<Long> wanted =
        files.stream()
            .flatMap(file -> Stream.ofNullable(file.before()))
            .map(TreeEntry::history)
            .collect(Collectors.toSet());
    Map<Long, Tracked> found = new HashMap<>();
    workspace.state().stream(PathScope.ALL)
        .forEach(
            file -> {
              TreeEntry known = file.base() == null ? file.origin() : file.base();
              if (known != null && wanted.contains(known.history())) {
                found.put(known.history(), file);
              }
            });
    return found;
  }

  private static Map<Long, TreeEntry> sides(
      List<Stash.File> files, Function<Stash.File, @Nullable TreeEntry> side) {
    Map<Long, TreeEntry> found = new HashMap<>();
    for (Stash.File file : files) {
      TreeEntry entry = side.apply(file);
      if (entry != null) {
        found.put(requireNonNullElse(file.before(), entry).history(), entry);
      }
    }
    return found;
  }
}
