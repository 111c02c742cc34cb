package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;

/**
 * An attempt for an agent.
 *
 * @param plan as it was when the archive was asked for
 * @param volumes empty until an agent has posted a {@link Layout}
 * @param burned for a parity volume, the digests of this copy's data volumes
 * @param appendable the discs that it may be appended to
 * @param cover null for an archive that an earlier release has queued
 */
public record BurnOrder(
    AttemptId attempt,
    Instant created,
    Plan plan,
    @Nullable String tag,
    List<Source> projects,
    List<Volume> volumes,
    List<String> burned,
    List<Disc> appendable,
    @Nullable ArchiveCover cover) {
  /**
   * A project of the archive.
   *
   * @param snapshot in history-service
   * @param base the archive that this one is an increment on
   */
  public record Source(
      ProjectName name, long changeset, String digest, UUID snapshot, @Nullable UUID base) {}

  /** A tag's archive gets discs of its own. */
  public boolean appends() {
    return plan.append() && tag == null;
  }

  public Volume volume() {
    return volumes.get(attempt.volume() - 1);
  }
}
