package weft.convert;

import java.time.Instant;

/** A commit or revision of the source, apart from its files. */
public record Commit(String revision, String author, Instant time, String comment) {}
