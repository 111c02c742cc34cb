package weft.protocol.archive;

import java.util.List;

/**
 * {@code POST /api/v1/plans/NAME/archives} answers the archives that it queued. There are none if
 * nothing has changed.
 */
public record PlanRun(List<ArchiveJob> archives) {}
