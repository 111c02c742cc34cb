package weft.cli.server;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Hints;
import weft.cli.context.Terminal;
import weft.protocol.ProblemException;
import weft.protocol.operations.Diagnosis;

/** Checks a deployment. */
@Command(
    name = "doctor",
    description =
        "Check the services, their databases and storage, Kafka and the archives, and say what to mend.",
    footer = {"", "It exits with 1 if it finds a fault."})
public final class DoctorCommand implements Action {
  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public int run(Context context) throws IOException {
    List<Diagnosis.Check> checks = new ArrayList<>();
    URI url = context.server();
    if (url.getScheme().equalsIgnoreCase("http")
        && !url.getHost().matches("localhost|127\\.[0-9.]+|\\[::1]")) {
      checks.add(
          new Diagnosis.Check(
              Diagnosis.Grade.WARNING,
              "gateway",
              "tokens travel to " + url + " without TLS",
              "give the gateway a certificate, and use https"));
    }
    checks.addAll(StackCommands.supervisorChecks(context));
    try {
      checks.addAll(
          context
              .terminal()
              .during("Checking", () -> context.gateway().operations().diagnose())
              .checks());
    } catch (ProblemException e) {
      checks.add(
          new Diagnosis.Check(
              Diagnosis.Grade.FAULT,
              "gateway",
              e.problem().detail(),
              requireNonNullElse(Hints.of(e.problem()), "see its log")));
    }
    if (json) {
      context.terminal().json(checks.stream());
    }
    for (Diagnosis.Check check : json ? List.<Diagnosis.Check>of() : checks) {
      context
          .terminal()
          .line(
              "%-8s %s: %s"
                  .formatted(Terminal.word(check.grade()), check.subject(), check.finding()));
      if (!check.remedy().isEmpty()) {
        context.terminal().line("         to mend it: " + check.remedy());
      }
    }
    return checks.stream().anyMatch(check -> check.grade() == Diagnosis.Grade.FAULT) ? FAILED : OK;
  }
}
