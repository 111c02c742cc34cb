package weft.history.projects;

import org.jspecify.annotations.Nullable;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.JsonRecord;

/**
 * Where a revision is, and what its content must be.
 *
 * @param rangeList the object that lists its chunks; null if its s-file holds it
 */
@JsonRecord
public record StoredRevision(
    Part part, Sid sid, String sha256, long size, boolean text, @Nullable String rangeList) {
  public TreeEntry at(ProjectPath path, Mode mode) {
    return new TreeEntry(
        path, part.history(), sid, mode, sha256, size, text && mode != Mode.SYMLINK);
  }
}
