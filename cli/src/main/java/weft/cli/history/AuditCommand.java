package weft.cli.history;

import static weft.model.Plural.count;

import java.io.IOException;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.archive.DiscProof;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.model.ProjectName;
import weft.protocol.history.AuditReport;
import weft.transfer.Continuity;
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

  @Mixin DiscProof proof = new DiscProof();

  @Override
  public int run(Context context) throws IOException {
    RemoteProject project = context.project(name);
    Terminal terminal = context.terminal();
    Optional<Continuity> against =
        terminal.during("Reading the discs", () -> proof.compare(context, project));
    AuditReport report = terminal.during("Auditing", () -> Audits.run(project));
    Optional<String> broken = against.filter(found -> !found.holds()).map(DiscProof::inWords);
    String scope =
        count(report.revisions(), "revision")
            + " in "
            + count(report.sFiles(), "s-file")
            + ", and "
            + count(report.changesets(), "changeset");
    if (json) {
      terminal.json(
          Stream.concat(
              broken.map(cause -> new AuditReport.Fault("the history", null, cause)).stream(),
              report.faults().stream()));
    } else if (report.faults().isEmpty() && broken.isEmpty()) {
      terminal.line(project.name() + " is sound: " + scope);
      if (against.isPresent()) {
        terminal.line(DiscProof.inWords(against.get()));
      }
    }
    broken.ifPresent(cause -> terminal.problem(cause, null));
    if (report.faults().isEmpty()) {
      return broken.isEmpty() ? OK : FAILED;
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
        "the server takes damaged files back from a remote copy or a loaded disc by itself; `weft heal` waits for that, or names the disc");
    return FAILED;
  }
}
