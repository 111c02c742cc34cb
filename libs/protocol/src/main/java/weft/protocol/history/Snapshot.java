package weft.protocol.history;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;

/**
 * A project's s-file tree at one changeset, log included. Its files are kept until it is released.
 *
 * @param omissions a digest of which files were left out as damaged; null if none was
 * @param damaged one of its files was found damaged after it was made
 */
public record Snapshot(
    UUID id,
    ProjectName project,
    long changeset,
    String digest,
    Instant made,
    @Nullable String omissions,
    boolean damaged) {
  /**
   * One of its files.
   *
   * @param location relative to the tree's root, as in {@code src/SCCS/s.main.c}
   * @param omitted it was damaged when the snapshot was made
   */
  public record Member(
      String location, String sha256, long size, boolean executable, boolean omitted) {}
}
