package weft.workspace.state;

import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.files.Trees;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.sccs.diff.Text;
import weft.sccs.diff.TextMerge;
import weft.workspace.disk.OnDisk;
import weft.workspace.disk.WorkingFiles;

/**
 * What an update or merge could not decide about a file.
 *
 * @param quotedMarkers how many lines of the merged text only look like markers
 * @param mine where the file's bytes from before the merge are, from the workspace's root
 * @param theirs null if they deleted the file
 * @param beside the copy of their content that was put beside the file
 */
public record Conflict(
    Set<Kind> kinds,
    String cause,
    long quotedMarkers,
    @Nullable String mine,
    @Nullable TreeEntry theirs,
    @Nullable ProjectPath beside,
    @Nullable TreeEntry ancestor) {
  public enum Kind {
    /** The file has markers. */
    LINES,
    /** The contents cannot be merged, and the file is still ours. */
    CONTENT,
    /** The file is not where they put it. */
    PLACE,
    /** The file is theirs alone: we deleted it, or something else has its name. */
    NOT_HERE,
    DELETED_THERE
  }

  public boolean hasMarkers(WorkingFiles files, ProjectPath path) throws IOException {
    OnDisk found = files.look(path);
    return kinds.contains(Kind.LINES)
        && found.isPresent()
        && found.size() <= 4L * Text.MAX_BYTES
        && TextMerge.markers(files.read(path)) > quotedMarkers;
  }

  /** One of lines alone is settled by taking its markers out. */
  public boolean isOpen(WorkingFiles files, ProjectPath path) throws IOException {
    return !kinds.equals(Set.of(Kind.LINES)) || hasMarkers(files, path);
  }

  /** Deletes the copy of their content, unless it was changed. */
  public void tidy(WorkingFiles files) throws IOException {
    if (beside != null && theirs != null && files.holds(beside, theirs)) {
      Trees.delete(files.fileOf(beside));
    }
  }
}
