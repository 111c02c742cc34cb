package weft.history.projects;

import weft.sccs.Sid;

/** Where a revision is, and what its content must be. */
public record StoredRevision(Part part, Sid sid, String sha256, long size) {}
