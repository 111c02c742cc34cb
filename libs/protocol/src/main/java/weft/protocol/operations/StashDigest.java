package weft.protocol.operations;

/** It changes when a stash is made or dropped. */
public record StashDigest(String digest) {}
