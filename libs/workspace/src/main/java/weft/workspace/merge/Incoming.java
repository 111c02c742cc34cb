package weft.workspace.merge;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.history.Position;
import weft.protocol.history.Tree;
import weft.workspace.Workspace;
import weft.workspace.disk.FolderCache;
import weft.workspace.disk.Stamps;
import weft.workspace.state.FileRow;
import weft.workspace.state.PathScope;
import weft.workspace.state.RowFilter;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceState;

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
        paths.isEmpty()
            ? unusual(workspace)
            : workspace
                .state()
                .within(
                    PathScope.ALL, () -> new Affected(workspace.root(), paths, histories, null));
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
   * Those that are missing, or not simply at their base. A folder that has not changed has lost
   * none.
   */
  private static List<Tracked> unusual(Workspace workspace) throws IOException {
    WorkspaceState state = workspace.state();
    FolderCache missing = new FolderCache(workspace.files().own("missing"), state.tableKey());
    if (missing.allHave(0, workspace.files().shortRoot())) {
      return state.listed();
    }
    Map<String, String> stamps = new ConcurrentHashMap<>();
    List<Tracked> files =
        state.within(
            PathScope.ALL, () -> new Affected(workspace.root(), Set.of(), Set.of(), stamps));
    if (files.size() == state.listed().size() && !stamps.containsValue("")) {
      missing.clear();
      for (Map.Entry<String, String> stamp : stamps.entrySet()) {
        missing.put(stamp.getKey(), stamp.getValue(), 0);
      }
      missing.save();
    }
    return files;
  }

  /**
   * Keeps the files that were written, or that their folder lacks. One listing costs less than a
   * look at each file.
   */
  private static final class Affected implements RowFilter {
    private final Path root;
    private final Set<String> paths;
    private final Set<Long> histories;

    /** Gets each folder's stamp from before it was first listed. */
    private final @Nullable Map<String, String> stamps;

    /** The folders that lead to the last row, innermost first. */
    private final Deque<Folder> open = new ArrayDeque<>();

    private record Folder(String prefix, Set<String> names) {}

    Affected(
        Path root, Set<String> paths, Set<Long> histories, @Nullable Map<String, String> stamps) {
      this.root = root;
      this.stamps = stamps;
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
        if (stamps != null) {
          stamps.computeIfAbsent(prefix, folder -> Stamps.ofSettled(root.resolve(folder)));
        }
        String[] names = root.resolve(prefix).toFile().list();
        open.addFirst(
            new Folder(prefix, names == null ? Set.of() : new HashSet<>(Arrays.asList(names))));
      }
      return open.getFirst().names().contains(path.substring(length));
    }
  }
}
