package weft.history.projects;

import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.JsonRecord;

/** Where a revision is, and what its content must be. */
@JsonRecord
public record StoredRevision(Part part, Sid sid, String sha256, long size, boolean text) {
  public TreeEntry at(ProjectPath path, Mode mode) {
    return new TreeEntry(
        path, part.history(), sid, mode, sha256, size, text && mode != Mode.SYMLINK);
  }
}
