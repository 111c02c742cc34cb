package weft.workspace.client;

import java.util.List;
import java.util.stream.Stream;
import weft.protocol.history.AuditReport;

/** Has the server recompute every digest of a project. */
public final class Audits {
  private Audits() {}

  /** All pages, summed. */
  public static AuditReport run(RemoteProject project) {
    AuditReport sum = new AuditReport(0, 0, 0, List.of(), 0L);
    while (sum.next() != null) {
      AuditReport page = project.history.audit(project.name(), sum.next());
      sum =
          new AuditReport(
              sum.sFiles() + page.sFiles(),
              sum.revisions() + page.revisions(),
              sum.changesets() + page.changesets(),
              Stream.concat(sum.faults().stream(), page.faults().stream()).toList(),
              page.next());
    }
    return sum;
  }
}
