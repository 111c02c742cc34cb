package weft.workspace;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.protocol.ProjectPath;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeEntry;
import weft.workspace.WorkingFiles.Condition;
import weft.workspace.client.RemoteProject;

/**
 * What an update did. It never overwrites local work: {@code kept} are the files it left behind.
 */
public record Update(long changeset, List<TreeEntry> fetched, List<Kept> kept) {
  /** A file that stays as it is, and why. */
  public record Kept(ProjectPath path, String cause) {}

  public static Update run(Workspace workspace, RemoteProject project) throws IOException {
    workspace.requireSameHistory(project);
    Tree tree = project.tree();
    Update update = toTips(workspace, project, tree, tree.entries());
    workspace.save();
    return update;
  }

  /** Moves the files to {@code tips} where that loses nothing. The caller saves the state. */
  static Update toTips(Workspace workspace, RemoteProject project, Tree tree, List<TreeEntry> tips)
      throws IOException {
    List<TreeEntry> wanted = new ArrayList<>();
    List<Kept> kept = new ArrayList<>();
    for (TreeEntry tip : tips) {
      Tracked known = workspace.state.tracked.get(tip.path());
      boolean current = known != null && known.isAt(tip);
      Condition condition =
          known != null && current
              ? workspace.files.condition(known)
              : workspace.files.condition(tip);
      if (condition == Condition.SAME) {
        // Also after an update that was interrupted, or a check-in whose answer was lost.
        if (!current) {
          workspace.files.setWritable(tip.path(), false);
          workspace.state.put(new Tracked(tip, false, ""));
        }
      } else if (condition == Condition.MISSING
          || (!current && Fetch.holdsNoWork(workspace, tip))) {
        wanted.add(tip);
      } else if (!current) {
        kept.add(kept(tip, known, condition));
      }
    }
    List<TreeEntry> fetched =
        Fetch.into(
            workspace,
            project,
            wanted,
            tip -> {
              boolean free = Fetch.holdsNoWork(workspace, tip);
              if (!free) {
                kept.add(
                    new Kept(
                        tip.path(), "it changed here while " + tip.sid() + " was being fetched"));
              }
              return free;
            });
    workspace.state.saw(tree.changeset(), tree.digest());
    return new Update(tree.changeset(), fetched, kept);
  }

  private static Kept kept(TreeEntry tip, @Nullable Tracked known, Condition condition) {
    if (condition == Condition.BLOCKED) {
      return new Kept(tip.path(), "a folder, file or link is in the way of " + tip.sid());
    }
    return new Kept(
        tip.path(),
        known == null
            ? "a different file of yours is in the way of " + tip.sid()
            : "you changed " + known.base().sid() + ", and the server has " + tip.sid());
  }
}
