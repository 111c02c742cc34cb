package weft.history.checkin;

import weft.history.projects.Part;
import weft.history.projects.StoredRevision;
import weft.protocol.history.Checkin;

/**
 * What one file of a check-in becomes. Any new revision is in a staged s-file that nothing points
 * to yet.
 */
record Woven(Checkin.NewContent file, StoredRevision revision, Place place) {
  /** Where the revision's s-file goes. */
  sealed interface Place {}

  /** Nowhere: the revision is there already. */
  record Stored() implements Place {}

  /** Its history has no id until the commit. */
  record NewHistory() implements Place {}

  record NewPart() implements Place {}

  record Replaces(Part old) implements Place {}
}
