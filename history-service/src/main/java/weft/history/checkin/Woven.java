package weft.history.checkin;

import weft.history.objects.StoredObject;
import weft.history.projects.Part;
import weft.protocol.history.Checkin;
import weft.sccs.Sid;

/** One file's new revision, in a staged s-file that nothing points to yet. */
record Woven(Checkin.NewContent file, Sid sid, long size, StoredObject sFile, Place place) {
  /** Where the s-file goes. */
  sealed interface Place {}

  record NewHistory() implements Place {}

  record NewPart(Part part) implements Place {}

  record Replaces(Part old) implements Place {}
}
