package weft.history.imports;

import weft.history.objects.StoredObject;
import weft.model.Mode;
import weft.protocol.history.ImportFile;
import weft.sccs.tree.TreeLayout;

/**
 * A file that an import has received.
 *
 * @param object the file itself if it is in an SCCS folder, and otherwise a new s-file that holds
 *     it
 */
public record SourceFile(ImportFile sent, long size, StoredObject object) {
  String location() {
    return sent.location();
  }

  String sha256() {
    return sent.sha256();
  }

  boolean executable() {
    return sent.mode() == Mode.EXECUTABLE;
  }

  /** Whether its object is a new s-file. */
  boolean isWoven() {
    return !TreeLayout.isInSccsFolder(location());
  }
}
