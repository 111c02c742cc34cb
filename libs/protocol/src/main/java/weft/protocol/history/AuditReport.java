package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.Sid;

/**
 * One page of an audit, which recomputes every digest.
 *
 * @param next the {@code after} of the next page, if there is one
 */
public record AuditReport(
    int sFiles, long revisions, long changesets, List<Fault> faults, @Nullable Long next) {
  /**
   * {@code what} is a file's path or a changeset. {@code sid} is null unless one revision is at
   * fault.
   */
  public record Fault(String what, @Nullable Sid sid, String cause) {}
}
