package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import weft.protocol.ProjectPath;

/**
 * {@code GET P/changelog/entries?before=NUMBER&limit=N} answers a page of these, newest first; read
 * on until one is empty. {@code GET P/changelog} answers the whole changelog as text.
 */
public record ChangelogEntry(
    long changeset, String author, Instant time, String comment, List<Revision> files) {
  /** A file, and the SID that the changeset gave it. */
  public record Revision(ProjectPath path, String sid) {}
}
