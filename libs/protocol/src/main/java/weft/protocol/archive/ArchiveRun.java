package weft.protocol.archive;

/**
 * What asking for an archive did. {@code started} is false where {@code job} was there already,
 * verified or under way, and nothing has changed since.
 */
public record ArchiveRun(boolean started, ArchiveJob job) {}
