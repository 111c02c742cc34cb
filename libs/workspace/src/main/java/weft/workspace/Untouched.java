package weft.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import weft.model.ProjectPath;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.FileTable;
import weft.workspace.state.TrackedFiles;

/** Lets go the files that still have their stamp, at the cost of one look each. */
public final class Untouched implements TrackedFiles.Sieve {
  public final Set<String> paths = new HashSet<>();

  private final WorkingFiles files;
  private final Path root;
  private String folder = "";
  private boolean reachable = true;

  public Untouched(Workspace workspace) {
    files = workspace.files();
    root = workspace.root();
  }

  @Override
  public boolean keeps(FileTable.Row row) throws IOException {
    String path = row.path();
    int length = path.lastIndexOf('/') + 1;
    if (length != folder.length() || !path.startsWith(folder)) {
      folder = path.substring(0, length);
      reachable = files.nonFolderAbove(new ProjectPath(path)) == null;
    }
    if (!reachable || row.stamp().isEmpty() || !hasStamp(path, row.stamp())) {
      return true;
    }
    paths.add(path);
    return false;
  }

  private boolean hasStamp(String path, String stamp) {
    try {
      return files.lookAt(root.resolve(path)).stamp().equals(stamp);
    } catch (IOException _) {
      // Whoever looks closer meets the same fault, and names it.
      return false;
    }
  }
}
