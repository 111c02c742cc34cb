package weft.workspace.merge;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.history.Tree;
import weft.workspace.TreeEntries;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;
import weft.workspace.state.SelectedPaths;
import weft.workspace.state.WorkspaceState;

/** The server's files, as far as one workspace has or wants them. */
public final class SelectedTree {
  private final RemoteProject project;
  private final SelectedPaths selection;

  public SelectedTree(RemoteProject project, SelectedPaths selection) {
    this.project = project;
    this.selection = selection;
  }

  static SelectedTree of(Workspace workspace) throws IOException {
    return new SelectedTree(workspace.remote(), workspace.state().selection());
  }

  /** Refuses a path at which there is nothing, which is most likely mistyped. */
  public void requireFiles(@Nullable String at) {
    for (ProjectPath root : selection.roots()) {
      if (project.history().tree(project.name(), at, null, 1, root).entries().isEmpty()) {
        throw Problem.Kind.NOT_FOUND.because(
            root + " is no file or folder of " + project.name(),
            "give the path from the project's root, in the right case");
      }
    }
  }

  /** The page after that file. Only the last page can be empty. */
  Tree page(@Nullable String at, @Nullable ProjectPath after, int limit) {
    if (selection.isEverything()) {
      return project.treePage(at, after, limit);
    }
    List<ProjectPath> roots =
        selection.roots().stream()
            .dropWhile(root -> after != null && !after.isWithin(root))
            .toList();
    for (int n = 0; ; n++) {
      Tree page =
          project.history().tree(project.name(), at, n == 0 ? after : null, limit, roots.get(n));
      boolean last = n == roots.size() - 1;
      if (last || !page.entries().isEmpty()) {
        return new Tree(page.position(), page.entries(), page.more() || !last);
      }
    }
  }

  Tree whole(@Nullable String at) {
    Tree first = page(at, null, Limits.TREE_PAGE);
    List<TreeEntry> entries = new ArrayList<>(first.entries());
    for (Tree page = first; page.more(); ) {
      page = page(first.position().pinned(), entries.getLast().path(), Limits.TREE_PAGE);
      entries.addAll(page.entries());
    }
    return new Tree(first.position(), entries, false);
  }

  /**
   * With the files that the workspace tracks elsewhere. Only those need the whole project's list.
   */
  static Tree followedBy(Workspace workspace) throws IOException {
    Tree tree = of(workspace).whole(workspace.line().at());
    Set<Long> found = TreeEntries.byHistory(tree.entries()).keySet();
    SelectedPaths selection = workspace.state().selection();
    return selection.isEverything()
            || (!hasNewPathOutside(workspace)
                && workspace
                    .state()
                    .all()
                    .allMatch(
                        file ->
                            file.base() == null
                                ? file.origin() == null
                                : found.contains(file.base().history())))
        ? tree
        : workspace.remote().tree(workspace.line().at());
  }

  /** Those of the entries that the workspace has selected or tracks, or that {@code also} takes. */
  static List<TreeEntry> followed(
      Workspace workspace, List<TreeEntry> entries, Predicate<TreeEntry> also) {
    WorkspaceState state = workspace.state();
    if (state.selection().isEverything() || entries.isEmpty()) {
      return entries;
    }
    Set<Long> tracked =
        state
            .all()
            .flatMap(file -> Stream.of(file.base(), file.origin()))
            .filter(Objects::nonNull)
            .map(TreeEntry::history)
            .collect(Collectors.toSet());
    return entries.stream()
        .filter(
            entry ->
                state.selection().holds(entry.path())
                    || tracked.contains(entry.history())
                    || state.has(entry.path())
                    || also.test(entry))
        .toList();
  }

  static boolean hasNewPathOutside(Workspace workspace) {
    SelectedPaths selection = workspace.state().selection();
    return !selection.isEverything()
        && workspace
            .state()
            .unusual()
            .anyMatch(
                file -> (file.base() == null || file.isMoved()) && !selection.holds(file.path()));
  }
}
