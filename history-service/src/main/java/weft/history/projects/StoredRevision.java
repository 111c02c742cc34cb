package weft.history.projects;

/** Where a revision is, and what its content must be. */
public record StoredRevision(Part part, Sid sid, String sha256, long size) {}
