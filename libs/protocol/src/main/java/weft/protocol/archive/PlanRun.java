package weft.protocol.archive;

import java.util.List;

/** The archives that a plan's run queued. There are none if nothing has changed. */
public record PlanRun(List<ArchiveJob> archives) {}
