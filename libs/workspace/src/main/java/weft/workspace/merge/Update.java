package weft.workspace.merge;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeChanges;
import weft.workspace.Outcome;
import weft.workspace.Rearrangement;
import weft.workspace.ServerRollback;
import weft.workspace.TreeEntries;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.Line;
import weft.workspace.state.SelectedPaths;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;
import weft.workspace.state.WorkspaceState;

/**
 * What an update did. It never loses local work. {@code files} counts those that the workspace then
 * has.
 */
public record Update(long changeset, int files, List<Outcome> outcomes) {
  /** Goes to the tip of the workspace's branch, and fetches missing files. */
  public static Update run(Workspace workspace) throws IOException {
    return run(workspace, true);
  }

  /** The same, but the files that fill an empty workspace are not listed in the outcomes. */
  public static Update checkOut(Workspace workspace) throws IOException {
    return run(workspace, false);
  }

  private static Update run(Workspace workspace, boolean listingAll) throws IOException {
    Project head = ServerRollback.adapt(workspace);
    Long purge = head.purged();
    if (purge == null || workspace.hasFollowedPurge(purge)) {
      return run(workspace, head, listingAll);
    }
    // A purged revision has changed with no changeset of its branch, so all files are compared.
    workspace.state().forgetUpdates();
    Update update = run(workspace, head, listingAll);
    workspace.followedPurge(purge);
    return update;
  }

  private static Update run(Workspace workspace, Project head, boolean listingAll)
      throws IOException {
    RemoteProject project = workspace.connect();
    Line line = workspace.line();
    if (FirstCheckout.isDue(workspace)) {
      Tree page = SelectedTree.of(workspace).page(line.at(), null, FirstCheckout.FIRST_PAGE);
      List<Outcome> outcomes = new ArrayList<>();
      if (FirstCheckout.run(
          workspace,
          page,
          entry -> {
            if (listingAll) {
              outcomes.add(new Outcome(Outcome.Kind.UPDATED, entry.path(), " " + entry.sid()));
            }
          })) {
        outcomes.sort(Outcome.BY_PATH);
        return new Update(page.position().changeset(), workspace.state().size(), outcomes);
      }
      workspace.state().forgetUpdates();
    }
    // The server may have had a file at such a path all along.
    long since = SelectedTree.hasNewPathOutside(workspace) ? 0 : workspace.state().updatedTo();
    if (since == head.changeset() && since > 0 && line.changeset() == null) {
      Position tip = new Position(line.branch(), since, head.digest(), true);
      return apply(workspace, Incoming.since(workspace, tip, List.of(), List.of()), false);
    }
    if (since == 0) {
      return to(workspace, SelectedTree.followedBy(workspace), _ -> false);
    }
    TreeChanges changes = project.treeSince(line.at(), since);
    return apply(
        workspace,
        Incoming.since(
            workspace,
            changes.position(),
            SelectedTree.followed(workspace, changes.entries(), _ -> false),
            changes.removed()),
        false);
  }

  /**
   * Makes a workspace follow something else, or have other paths. Unless that only adds files, it
   * must have no changes or locks.
   */
  public static Update switchTo(Workspace workspace, String at, @Nullable SelectedPaths wanted)
      throws IOException {
    ServerRollback.adapt(workspace);
    WorkspaceState state = workspace.state();
    SelectedPaths selection = wanted == null ? state.selection() : wanted;
    SelectedTree selected = new SelectedTree(workspace.connect(), selection);
    if (wanted != null) {
      selected.requireFiles(at);
    }
    Tree tree = selected.whole(at);
    Line line = Line.of(tree.position());
    // The same paths again drop the files that have come from outside them.
    boolean narrows =
        wanted != null
            && !wanted.isEverything()
            && (!wanted.covers(state.selection()) || wanted.equals(state.selection()));
    if (!line.equals(workspace.line()) || narrows) {
      workspace.requireNoChanges("switch");
      List<String> locked =
          workspace
              .state()
              .all()
              .filter(Tracked::locked)
              .map(file -> workspace.shown(file.path()) + " is locked")
              .toList();
      if (!locked.isEmpty()) {
        throw Problem.Kind.CONFLICT.because(
            Texts.lines(locked), WorkspaceReason.LOCKS_BEFORE_SWITCH);
      }
      state.setLine(line);
      state.select(selection);
      return apply(workspace, Incoming.whole(workspace, tree), true);
    }
    state.select(selection);
    return to(
        workspace,
        selection.isEverything() ? tree : SelectedTree.followedBy(workspace),
        _ -> false);
  }

  /** Of the files that the workspace does not follow, it fetches those that {@code also} takes. */
  static Update to(Workspace workspace, Tree tree, Predicate<TreeEntry> also) throws IOException {
    return apply(
        workspace,
        Incoming.whole(
            workspace,
            new Tree(
                tree.position(), SelectedTree.followed(workspace, tree.entries(), also), false)),
        false);
  }

  private static Update apply(Workspace workspace, Incoming incoming, boolean switching)
      throws IOException {
    WorkspaceState state = workspace.state();
    Position position = incoming.position();
    Reconciliation reconciliation = new Reconciliation(workspace, position, false);
    Map<Long, TreeEntry> tips = TreeEntries.byHistory(incoming.tips());
    List<Long> deleted =
        switching
            ? List.of()
            : Stream.concat(incoming.files().stream(), state.removed().stream())
                .map(Tracked::base)
                .filter(Objects::nonNull)
                .map(TreeEntry::history)
                .filter(history -> !tips.containsKey(history))
                .toList();
    Map<ProjectPath, Tracked> added = new HashMap<>();
    for (Tracked file : incoming.files()) {
      TreeEntry base = file.base();
      TreeEntry known = base == null ? file.origin() : base;
      TreeEntry tip = known == null ? null : tips.remove(known.history());
      if (base == null && tip == null) {
        added.put(file.path(), file);
      } else if (!Objects.equals(base, tip)
          || workspace.files().look(file.path()).equals(OnDisk.MISSING)) {
        reconciliation.add(base, file, tip);
      }
    }
    for (Tracked file : state.removed()) {
      TreeEntry base = file.requireBase();
      TreeEntry tip = tips.remove(base.history());
      if (tip == null) {
        state.forgetRemoved(base.history());
      } else if (!tip.sha256().equals(base.sha256())) {
        reconciliation.add(base, null, tip);
      } else if (!tip.equals(base)) {
        state.putRemoved(file.rebased(tip, position.changeset()));
      }
    }
    for (TreeEntry tip : tips.values()) {
      reconciliation.add(null, added.get(tip.path()), tip);
    }
    if (reconciliation.isEmpty() && !switching && position.changeset() == state.updatedTo()) {
      return new Update(position.changeset(), state.size(), List.of());
    }
    reconciliation.plan();
    Rearrangement changes = reconciliation.stage();
    workspace.seenLog().noteDeleted(position.changeset(), position.branch(), deleted);
    workspace.saw(position.changeset(), position.digest());
    if (reconciliation.hasLeftOut()) {
      state.forgetUpdates();
    } else if (reconciliation.outcomes().stream()
        .noneMatch(outcome -> outcome.kind() == Outcome.Kind.KEPT)) {
      state.noteUpdated(position);
    } else if (switching) {
      state.forgetUpdates();
    }
    changes.commit();
    workspace.largeFiles().dropAll();
    workspace.reclaimIfDue();
    return new Update(position.changeset(), state.size(), reconciliation.outcomes());
  }
}
