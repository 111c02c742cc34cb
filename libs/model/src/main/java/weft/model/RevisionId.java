package weft.model;

/** Names one revision for good, whatever its path. */
public record RevisionId(long history, Sid sid) {}
