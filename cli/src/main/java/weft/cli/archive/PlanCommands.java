package weft.cli.archive;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.age.ArchiveKey;
import weft.age.Identities;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.options.IdentityOption;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.archive.KeyChallenge;
import weft.protocol.archive.Plan;
import weft.workspace.client.Archives;

/** The commands for the plans by which archives are made. */
@Command(
    name = "plan",
    description = "Say when and how projects are archived.",
    subcommands = {
      PlanCommands.Show.class,
      PlanCommands.Change.class,
      PlanCommands.Prove.class,
      PlanCommands.Remove.class
    })
public final class PlanCommands {
  @Command(name = "list", description = "Show the plans.")
  static final class Show implements Action {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      List<Plan> plans = context.gateway().archives().plans();
      if (json) {
        context.terminal().json(plans.stream());
      } else {
        show(context.terminal(), plans);
      }
      return OK;
    }
  }

  @Command(
      name = "set",
      description = "Make a plan, or change one. What is not given stays as it is.",
      sortOptions = false,
      footer = {
        "",
        "An empty text brings back a setting's default. The plan `default` always exists."
      })
  static final class Change implements Action {
    private static final int USUAL_FULL_EVERY = 30;

    @Parameters(paramLabel = "NAME")
    String name = "";

    @Option(
        names = "--projects",
        paramLabel = "A,B",
        description = "By default, all that no plan names.")
    @Nullable String projects;

    @Option(
        names = "--schedule",
        paramLabel = "CRON",
        description = "As in '0 2 * * *', or off. By default, the server's.")
    @Nullable String schedule;

    @Option(
        names = "--timezone",
        paramLabel = "ZONE",
        description = "As in Europe/Berlin. By default, the server's.")
    @Nullable String timezone;

    @Option(names = "--full", description = "Every archive is full. This is the default.")
    boolean full;

    @Option(
        names = "--incremental",
        description = "Archives hold what has changed, and every 30th is full.")
    boolean incremental;

    @Option(
        names = "--full-every",
        paramLabel = "COUNT",
        description = "Make every COUNTth archive a full one, and the others increments.")
    @Nullable Integer fullEvery;

    @Option(
        names = "--medium",
        paramLabel = "KIND",
        description = "As in DVD+R or BD-R. By default, any.")
    @Nullable String medium;

    @Option(
        names = "--copies",
        paramLabel = "COUNT",
        description = "Of each disc, on different agents; 1 to 9.")
    @Nullable Integer copies;

    @Option(
        names = "--append",
        negatable = true,
        description = "Add each archive to a disc that stays open.")
    @Nullable Boolean append;

    @Option(
        names = "--parity-disc",
        negatable = true,
        description = "Give an archive of several discs one that replaces any of them.")
    @Nullable Boolean parityDisc;

    @Option(
        names = "--remote",
        negatable = true,
        description = "Also copy each archive to an agent's remote store.")
    @Nullable Boolean remote;

    @Option(
        names = "--keep-days",
        paramLabel = "DAYS",
        description = "Retain each archive this long; by default 0, for ever.")
    @Nullable Integer keepDays;

    @Option(
        names = "--check-days",
        paramLabel = "DAYS",
        description = "Read each disc again this often; by default 180; 0 for never.")
    @Nullable Integer checkDays;

    @Option(
        names = "--overdue-hours",
        paramLabel = "HOURS",
        description = "Raise an alarm once a change is this long on no disc; by default 26.")
    @Nullable Integer overdueHours;

    @Option(
        names = "--tags",
        paramLabel = "PATTERN",
        description = "Give each new tag that matches, as in 'v*', a permanent archive.")
    @Nullable String tags;

    @Option(
        names = "--encrypt-to",
        paramLabel = "RECIPIENT",
        description =
            "Encrypt to this age public key. Repeat it to give several, which replace the plan's.")
    @Nullable List<String> recipients;

    @Option(
        names = "--lock-days",
        paramLabel = "DAYS",
        description = "Put each remote copy under S3 Object Lock for this long; by default 0.")
    @Nullable Integer lockDays;

    @Override
    public int run(Context context) throws IOException {
      if (full && (incremental || fullEvery != null)) {
        throw Problem.Kind.INVALID.because("--full cannot go with --incremental or --full-every");
      }
      Archives archives = context.gateway().archives();
      Plan old =
          archives.plans().stream()
              .filter(plan -> plan.name().equals(name))
              .findFirst()
              .orElseGet(() -> Plan.usual(name));
      Plan plan =
          new Plan(
              name,
              projects == null
                  ? old.projects()
                  : Stream.of(projects.split("[,\\s]+"))
                      .filter(project -> !project.isEmpty())
                      .map(ProjectName::new)
                      .toList(),
              text(schedule, old.schedule()),
              text(timezone, old.timezone()),
              requireNonNullElse(
                  fullEvery,
                  full
                      ? 1
                      : incremental && old.fullEvery() == 1 ? USUAL_FULL_EVERY : old.fullEvery()),
              text(medium, old.medium()),
              requireNonNullElse(copies, old.copies()),
              requireNonNullElse(append, old.append()),
              requireNonNullElse(parityDisc, old.parityDisc()),
              requireNonNullElse(remote, old.remote()),
              requireNonNullElse(keepDays, old.keepDays()),
              requireNonNullElse(checkDays, old.checkDays()),
              requireNonNullElse(overdueHours, old.overdueHours()),
              text(tags, old.tags()),
              recipients == null
                  ? null
                  : recipients.stream()
                      .flatMap(each -> Stream.of(each.split("[,\\s]+")))
                      .filter(each -> !each.isEmpty())
                      .toList(),
              lockDays);
      show(context.terminal(), List.of(archives.save(plan)));
      if (plan.encrypts() && !plan.encryptsTo().equals(old.encryptsTo())) {
        context
            .terminal()
            .line(
                "Its next archive is full. It is safe once you have run: weft plan prove "
                    + name
                    + " --identity FILE");
      }
      return OK;
    }

    private static @Nullable String text(@Nullable String given, @Nullable String old) {
      return given == null ? old : given.isBlank() ? null : given.strip();
    }
  }

  @Command(
      name = "prove",
      description =
          "Show that a private key opens the plan's encrypted archives. The key stays on this machine.")
  static final class Prove implements Action {
    @Parameters(paramLabel = "NAME")
    String name = "";

    @Mixin IdentityOption identity = new IdentityOption();

    @Override
    public int run(Context context) throws IOException {
      Identities identities = identity.read(context);
      if (identities.isEmpty()) {
        throw Problem.Kind.INVALID.because("give the file with the private key as --identity");
      }
      Archives archives = context.gateway().archives();
      KeyChallenge challenge = archives.challenge(name);
      ArchiveKey key =
          identities
              .open(challenge.header())
              .orElseThrow(
                  () ->
                      Problem.Kind.INVALID.because(
                          "that key does not open archive %.8s of plan %s"
                              .formatted(challenge.archive(), name),
                          "give the private key of one of its recipients; if there is none, encrypt the plan to another key"));
      archives.prove(name, new KeyChallenge.Answer(challenge.archive(), key.proof()));
      context
          .terminal()
          .line(
              "The key opens archive %.8s. Keep it away from the server and from the discs"
                  .formatted(challenge.archive()));
      return OK;
    }
  }

  @Command(
      name = "remove",
      description = "Remove a plan. Its archives stay, and its projects fall to the other plans.")
  static final class Remove implements Action {
    @Parameters(paramLabel = "NAME")
    String name = "";

    @Override
    public int run(Context context) throws IOException {
      context.gateway().archives().removePlan(name);
      context.terminal().line("Removed plan " + name);
      return OK;
    }
  }

  private static void show(Terminal terminal, List<Plan> plans) throws IOException {
    for (Plan plan : plans) {
      terminal.table(
          List.of("PLAN", plan.name()),
          List.of(
              List.of(
                  "  projects",
                  plan.projects().isEmpty()
                      ? "all that no plan names"
                      : plan.projects().stream()
                          .map(ProjectName::value)
                          .collect(Collectors.joining(", "))),
              List.of(
                  "  schedule",
                  requireNonNullElse(plan.schedule(), "the server's")
                      + (plan.timezone() == null ? "" : ", in " + plan.timezone())),
              List.of(
                  "  archives",
                  (plan.fullEvery() == 1
                          ? "full"
                          : "incremental, and 1 in " + plan.fullEvery() + " full")
                      + (plan.tags() == null
                          ? ""
                          : "; a permanent one for each tag " + plan.tags())),
              List.of(
                  "  discs",
                  Plural.count(plan.copies(), "copy")
                      + " on "
                      + requireNonNullElse(plan.medium(), "any medium")
                      + (plan.append() ? ", appended" : "")
                      + (plan.parityDisc() ? ", with a parity disc" : "")
                      + (plan.remote() ? ", and a remote copy" : "")
                      + (requireNonNullElse(plan.lockDays(), 0) == 0
                          ? ""
                          : "; remote copies locked for " + plan.lockDays() + " d")),
              List.of(
                  "  encrypted",
                  plan.encrypts() ? "to " + String.join(", ", plan.encryptsTo()) : "no"),
              List.of(
                  "  retained",
                  plan.keepDays() == 0 ? "for ever" : "for " + plan.keepDays() + " d"),
              List.of(
                  "  read again",
                  plan.checkDays() == 0 ? "never" : "every " + plan.checkDays() + " d"),
              List.of("  overdue", "after " + plan.overdueHours() + " h")));
    }
  }
}
