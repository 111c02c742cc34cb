package weft.workspace;

import weft.protocol.ProjectPath;
import weft.protocol.history.RevisionId;
import weft.protocol.history.TreeEntry;

/**
 * A file of the workspace, and the revision that it came from.
 *
 * @param stamp how the file looked when it was last known to equal that revision; else empty
 */
record Tracked(TreeEntry base, boolean locked, String stamp) {
  ProjectPath path() {
    return base.path();
  }

  RevisionId revision() {
    return new RevisionId(base.history(), base.sid());
  }

  boolean isAt(TreeEntry entry) {
    return base.equals(entry);
  }

  Tracked withLock(boolean held) {
    return new Tracked(base, held, stamp);
  }
}
