package weft.cli.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.options.ReadTarget;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.history.FileRules;

/** The commands that show and change who may do what to a project's files. */
public final class RuleCommands {
  private RuleCommands() {}

  @Command(
      name = "rules",
      description = "Show an s-file's own rules. The project's administrator can change them.")
  public static final class Rules implements Action {
    @Parameters(paramLabel = "PATH")
    Path path = Path.of("");

    @Option(names = "--project", paramLabel = "PROJECT", description = ReadTarget.OUTSIDE)
    @Nullable ProjectName name;

    @Option(
        names = "--add-user",
        paramLabel = "USER",
        description = "An empty list allows everyone, and !USER denies one.")
    List<String> addedUsers = new ArrayList<>();

    @Option(names = "--remove-user", paramLabel = "USER")
    List<String> removedUsers = new ArrayList<>();

    @Option(
        names = "--lock",
        paramLabel = "RELEASE",
        split = ",",
        description = "A number, or a for all.")
    List<String> locked = new ArrayList<>();

    @Option(
        names = "--unlock",
        paramLabel = "RELEASE",
        split = ",",
        description = "A number, or a for all.")
    List<String> unlocked = new ArrayList<>();

    @Option(
        names = "--floor",
        paramLabel = "RELEASE",
        description = "The lowest open release, which the next trunk delta starts; 0 for none.")
    @Nullable Integer floor;

    @Option(
        names = "--ceiling",
        paramLabel = "RELEASE",
        description = "The highest open release; 0 for none.")
    @Nullable Integer ceiling;

    @Option(
        names = "--require-mr",
        negatable = true,
        description = "Each check-in must give an MR.")
    @Nullable Boolean requiresMrs;

    @Option(
        names = "--joint",
        negatable = true,
        description = "It may be edited jointly, whatever the project's setting.")
    @Nullable Boolean joint;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      ReadTarget reading = ReadTarget.of(context, name, path);
      String at = reading.line().at();
      FileRules old = reading.project().rules(reading.file(), at);
      FileRules wanted =
          new FileRules(
              changed(old.users(), addedUsers, removedUsers, "the user list"),
              changed(
                  old.lockedReleases(),
                  locked,
                  unlocked.contains("a") ? old.lockedReleases() : unlocked,
                  "the locked releases"),
              bound(floor, old.floor()),
              bound(ceiling, old.ceiling()),
              requireNonNullElse(requiresMrs, old.requiresMrs()),
              requireNonNullElse(joint, old.joint()));
      if (!wanted.equals(old)) {
        reading.project().setRules(reading.file(), at, wanted);
      }
      print(context.terminal(), reading.project().rules(reading.file(), at));
      return OK;
    }

    private void print(Terminal terminal, FileRules rules) throws IOException {
      if (json) {
        terminal.bytes().write((Json.write(rules) + "\n").getBytes(UTF_8));
        return;
      }
      terminal.line(
          "users:           "
              + (rules.users().isEmpty() ? "anyone" : String.join(" ", rules.users())));
      terminal.line(
          "locked releases: "
              + (rules.lockedReleases().isEmpty()
                  ? "none"
                  : String.join(" ", rules.lockedReleases())));
      terminal.line("floor:           " + Objects.toString(rules.floor(), "none"));
      terminal.line("ceiling:         " + Objects.toString(rules.ceiling(), "none"));
      terminal.line("MRs:             " + (rules.requiresMrs() ? "required" : "optional"));
      terminal.line("joint editing:   " + (rules.joint() ? "allowed" : "as the project says"));
    }

    private static List<String> changed(
        List<String> old, List<String> added, List<String> removed, String what) {
      for (String entry : removed) {
        if (!old.contains(entry)) {
          throw Problem.Kind.NOT_FOUND.because(
              entry + " is not among " + what + ": " + String.join(" ", old),
              "`weft rules PATH` shows them; `--unlock a` unlocks all releases");
        }
      }
      return Stream.concat(old.stream().filter(entry -> !removed.contains(entry)), added.stream())
          .distinct()
          .toList();
    }

    private static @Nullable Integer bound(@Nullable Integer given, @Nullable Integer old) {
      return given == null ? old : given == 0 ? null : given;
    }
  }
}
