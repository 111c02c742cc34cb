package weft.history.projects;

import weft.protocol.ProjectPath;
import weft.protocol.history.Mode;
import weft.protocol.history.TreeEntry;
import weft.sccs.Sid;

/** Where a revision is, and what its content must be. */
public record StoredRevision(Part part, Sid sid, String sha256, long size, boolean text) {
  public TreeEntry at(ProjectPath path, Mode mode) {
    return new TreeEntry(
        path, part.history(), sid.toString(), mode, sha256, size, text && mode != Mode.SYMLINK);
  }
}
