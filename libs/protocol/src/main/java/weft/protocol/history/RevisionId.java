package weft.protocol.history;

/** Names one revision for good, whatever its path. */
public record RevisionId(long history, String sid) {}
