package weft.protocol.history;

import weft.model.Sid;

/** Names one revision for good, whatever its path. */
public record RevisionId(long history, Sid sid) {}
