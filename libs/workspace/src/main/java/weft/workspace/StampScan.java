package weft.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.workspace.disk.FolderCache;
import weft.workspace.disk.Stamps;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.FileRow;
import weft.workspace.state.PathScope;
import weft.workspace.state.RowFilter;
import weft.workspace.state.Tracked;

/** One look at each file in a scope. Those that still have their stamp need no other. */
public final class StampScan {
  private final Workspace workspace;
  private final List<Tracked> suspects;
  private final Set<String> suspectPaths = new HashSet<>();

  /** By the folder's path and a slash, which is its prefix. The root's is empty. */
  private final Map<String, Tally> folders = new HashMap<>();

  /** What lies directly in a folder. {@code entries} is -1 if it was not listed. */
  private static final class Tally {
    int untouched;
    int entries = -1;
  }

  public StampScan(Workspace workspace, PathScope scope) throws IOException {
    this(workspace, scope, false);
  }

  /** With {@code listing}, it also counts each folder's entries, for {@link Untracked}. */
  public StampScan(Workspace workspace, PathScope scope, boolean listing) throws IOException {
    this.workspace = workspace;
    List<Touched> filters = new ArrayList<>();
    FolderCache entries = listing ? new FolderCache(workspace.files().own("entries"), "") : null;
    suspects =
        workspace
            .state()
            .within(
                scope,
                () -> {
                  filters.add(new Touched(workspace, entries));
                  return filters.getLast();
                });
    if (entries != null) {
      entries.save();
    }
    for (Tracked file : suspects) {
      suspectPaths.add(file.path().value());
    }
    for (Touched filter : filters) {
      filter.folders.forEach(
          (prefix, tally) -> {
            Tally other = folders.putIfAbsent(prefix, tally);
            if (other != null) {
              other.untouched += tally.untouched;
            }
          });
    }
  }

  /** Sorted: those that may have been touched, and all that are not simply at their base. */
  public List<Tracked> suspects() {
    return suspects;
  }

  boolean holdsOnlyUntouched(String prefix) {
    Tally tally = folders.get(prefix);
    return tally != null && tally.untouched == tally.entries;
  }

  /** The paths of those directly in a folder, which must be in the scope. */
  Set<String> untouchedIn(String prefix) {
    if (!folders.containsKey(prefix)) {
      return Set.of();
    }
    Set<String> paths = workspace.state().childrenOf(prefix);
    paths.removeIf(suspectPaths::contains);
    return paths;
  }

  private static final class Touched implements RowFilter {
    final Map<String, Tally> folders = new HashMap<>();
    private final WorkingFiles files;
    private final Path root;
    private final @Nullable FolderCache entries;
    private String prefix = "/";
    private Path folder;

    /** Null behind a link, or where there is no folder. */
    private @Nullable Tally tally;

    Touched(Workspace workspace, @Nullable FolderCache entries) {
      files = workspace.files();
      root = files.shortRoot();
      folder = root;
      this.entries = entries;
    }

    @Override
    public boolean keeps(FileRow row) {
      String path = row.path();
      int length = path.lastIndexOf('/') + 1;
      if (length != prefix.length() || !path.startsWith(prefix)) {
        enter(path, length);
      }
      if (tally == null || !Stamps.matches(folder.resolve(path.substring(length)), row.stamp())) {
        return true;
      }
      tally.untouched++;
      return false;
    }

    private void enter(String path, int length) {
      prefix = path.substring(0, length);
      folder = root.resolve(prefix);
      tally = folders.get(prefix);
      if (tally == null && files.nonFolderAbove(new ProjectPath(path)) == null) {
        tally = new Tally();
        folders.put(prefix, tally);
        tally.entries = entries == null ? FolderCache.UNKNOWN : count(entries);
      }
    }

    private int count(FolderCache cache) {
      int count = cache.get(prefix, folder);
      if (count == FolderCache.UNKNOWN) {
        String stamp = Stamps.ofSettled(folder);
        // The older API lists a folder much faster.
        String[] names = folder.toAbsolutePath().toFile().list();
        count = names == null ? FolderCache.UNKNOWN : names.length;
        cache.put(prefix, stamp, stamp.isEmpty() ? FolderCache.UNKNOWN : count);
      }
      return count;
    }
  }
}
