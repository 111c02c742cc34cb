package weft.sccs;

/** The SHA-256, in hex, and the length of a revision's content. */
public record Fingerprint(String sha256, long size) {}
