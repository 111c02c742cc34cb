package weft.workspace.merge;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.history.Position;
import weft.protocol.history.Tree;
import weft.workspace.Workspace;
import weft.workspace.state.FileRow;
import weft.workspace.state.PathScope;
import weft.workspace.state.RowFilter;
import weft.workspace.state.Tracked;

/**
 * What an update must look at.
 *
 * @param files those of the workspace that may be affected, sorted
 * @param tips the server's revisions of those files and of the removed ones, and all new files
 */
record Incoming(Position position, List<Tracked> files, List<TreeEntry> tips) {
  static Incoming whole(Workspace workspace, Tree tree) {
    return new Incoming(tree.position(), workspace.state().files(), tree.entries());
  }

  /**
   * From the paths that were written since the last update. Any other file's base is its tip still.
   */
  static Incoming since(
      Workspace workspace, Position position, List<TreeEntry> written, List<ProjectPath> removed)
      throws IOException {
    Set<String> paths = new HashSet<>();
    Set<Long> histories = new HashSet<>();
    for (TreeEntry entry : written) {
      paths.add(entry.path().value());
      histories.add(entry.history());
    }
    for (ProjectPath path : removed) {
      paths.add(path.value());
    }
    List<Tracked> files =
        workspace
            .state()
            .within(PathScope.ALL, () -> new Affected(workspace.root(), paths, histories));
    List<TreeEntry> tips = new ArrayList<>(written);
    for (List<Tracked> known : List.of(files, workspace.state().removed())) {
      for (Tracked file : known) {
        TreeEntry base = file.base();
        if (base != null
            && !paths.contains(base.path().value())
            && !histories.contains(base.history())) {
          tips.add(base);
        }
      }
    }
    return new Incoming(position, files, tips);
  }

  /**
   * Keeps the files that were written, or that their folder lacks. One listing costs less than a
   * look at each file.
   */
  private static final class Affected implements RowFilter {
    private final Path root;
    private final Set<String> paths;
    private final Set<Long> histories;

    /** The folders that lead to the last row, innermost first. */
    private final Deque<Folder> open = new ArrayDeque<>();

    private record Folder(String prefix, Set<String> names) {}

    Affected(Path root, Set<String> paths, Set<Long> histories) {
      this.root = root;
      this.paths = paths;
      this.histories = histories;
    }

    @Override
    public boolean keeps(FileRow row) {
      String path = row.path();
      return (!paths.isEmpty() && (paths.contains(path) || histories.contains(row.history())))
          || !isThere(path);
    }

    private boolean isThere(String path) {
      int length = path.lastIndexOf('/') + 1;
      while (!open.isEmpty() && !path.startsWith(open.getFirst().prefix())) {
        open.removeFirst();
      }
      if (open.isEmpty() || open.getFirst().prefix().length() != length) {
        String prefix = path.substring(0, length);
        String[] names = root.resolve(prefix).toFile().list();
        open.addFirst(
            new Folder(prefix, names == null ? Set.of() : new HashSet<>(Arrays.asList(names))));
      }
      return open.getFirst().names().contains(path.substring(length));
    }
  }
}
