package weft.workspace.merge;

import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.protocol.history.Position;
import weft.protocol.history.Tree;
import weft.workspace.Outcome;
import weft.workspace.Rearrangement;
import weft.workspace.ServerRollback;
import weft.workspace.TreeEntries;
import weft.workspace.Workspace;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.Line;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;
import weft.workspace.state.WorkspaceState;

/**
 * What an update did. It never loses local work. {@code files} counts all that the project has
 * there.
 */
public record Update(long changeset, int files, List<Outcome> outcomes) {
  /** Goes to the tip of the workspace's branch, and fetches missing files. */
  public static Update run(Workspace workspace) throws IOException {
    ServerRollback.adapt(workspace);
    return to(workspace, workspace.connect().tree(workspace.line().at()));
  }

  /** Makes a workspace without changes or locks follow something else. */
  public static Update switchTo(Workspace workspace, String at) throws IOException {
    ServerRollback.adapt(workspace);
    Tree tree = workspace.connect().tree(at);
    Line line = Line.of(tree.position());
    if (!line.equals(workspace.line())) {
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
      workspace.state().setLine(line);
      return to(workspace, tree, true);
    }
    return to(workspace, tree);
  }

  static Update to(Workspace workspace, Tree tree) throws IOException {
    return to(workspace, tree, false);
  }

  private static Update to(Workspace workspace, Tree tree, boolean switching) throws IOException {
    WorkspaceState state = workspace.state();
    Position position = tree.position();
    if (FirstCheckout.run(workspace, tree)) {
      return new Update(
          position.changeset(),
          tree.entries().size(),
          tree.entries().stream()
              .map(entry -> new Outcome(Outcome.Kind.UPDATED, entry.path(), " " + entry.sid()))
              .sorted(Comparator.comparing(Outcome::path))
              .toList());
    }
    Reconciliation reconciliation = new Reconciliation(workspace, position, false);
    Map<Long, TreeEntry> tips = TreeEntries.byHistory(tree.entries());
    List<Long> deleted =
        switching
            ? List.of()
            : state
                .all()
                .map(Tracked::base)
                .filter(Objects::nonNull)
                .map(TreeEntry::history)
                .filter(history -> !tips.containsKey(history))
                .toList();
    Map<ProjectPath, Tracked> added = new HashMap<>();
    for (Tracked file : state.files()) {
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
    reconciliation.plan();
    Rearrangement changes = reconciliation.stage();
    workspace.seenLog().noteDeleted(position.changeset(), position.branch(), deleted);
    workspace.saw(position.changeset(), position.digest());
    changes.commit();
    workspace.reclaim();
    return new Update(position.changeset(), tree.entries().size(), reconciliation.outcomes());
  }
}
