package weft.cli.history;

import static weft.model.Plural.count;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.model.ProjectName;
import weft.protocol.history.AuditReport;
import weft.workspace.client.Audits;
import weft.workspace.client.RemoteProject;

/** Has the server prove that it still holds what was checked in. */
@Command(
    name = "audit",
    description = "Recompute the SHA-256 of every revision and changeset on the server.",
    footer = {"", "It exits with 1 if one does not match."})
public final class AuditCommand implements Action {
  @Parameters(paramLabel = "PROJECT", arity = "0..1", description = "By default, this workspace's.")
  @Nullable ProjectName name;

  @Option(names = "--json", description = "Print the faults as JSON.")
  boolean json;

  @Override
  public int run(Context context) throws IOException {
    RemoteProject project = context.project(name);
    Terminal terminal = context.terminal();
    AuditReport report = terminal.during("Auditing", () -> Audits.run(project));
    String scope =
        count(report.revisions(), "revision")
            + " in "
            + count(report.sFiles(), "s-file")
            + ", and "
            + count(report.changesets(), "changeset");
    if (json) {
      terminal.json(report.faults().stream());
    } else if (report.faults().isEmpty()) {
      terminal.line(project.name() + " is sound: " + scope);
    }
    if (report.faults().isEmpty()) {
      return OK;
    }
    report
        .faults()
        .forEach(
            fault ->
                terminal.problem(
                    fault.what()
                        + (fault.sid() == null ? "" : " " + fault.sid())
                        + ": "
                        + fault.cause(),
                    null));
    terminal.problem(
        project.name() + " has " + count(report.faults().size(), "fault") + " among " + scope,
        "`weft restore` gets s-files and packs back from a disc; copy each over the stored object that is named above, as the manual's page on recovery shows");
    return FAILED;
  }
}
