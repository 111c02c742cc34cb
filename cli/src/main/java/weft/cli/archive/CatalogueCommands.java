package weft.cli.archive;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.FileOnDisc;
import weft.workspace.client.Archives;

/** The commands for the discs of the catalogue. */
final class CatalogueCommands {
  private static final String DISC = "Its name, as on its label.";

  private CatalogueCommands() {}

  @Command(name = "discs", description = "Show the discs, newest first.")
  static final class Discs implements Action {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      List<Disc> discs = context.gateway().archives().discs();
      if (json) {
        context.terminal().json(discs.stream());
      } else {
        context
            .terminal()
            .table(
                List.of("DISC", "MEDIUM", "STATE", "LAST READ", "FOUND", "SHELF"),
                discs.stream()
                    .map(
                        disc ->
                            List.of(
                                disc.name(),
                                (disc.simulated() ? "simulated " : "") + disc.medium(),
                                disc.stateInWords(),
                                Terminal.time(disc.checked()),
                                disc.readings().isEmpty()
                                    ? "no errors"
                                    : disc.readings().getFirst().inWords(),
                                requireNonNullElse(disc.shelf(), "")))
                    .toList());
      }
      return OK;
    }
  }

  @Command(name = "find", description = "Show which discs hold a file's history, newest first.")
  static final class Find implements Action {
    @Parameters(index = "0", paramLabel = "PROJECT")
    @Nullable ProjectName project;

    @Parameters(
        index = "1",
        paramLabel = "PATH",
        description = "On the trunk, from the project's root. It may since have been deleted.")
    String path = "";

    @Option(
        names = {"-n", "--limit"},
        paramLabel = "COUNT",
        description = "At most this many archives; by default 20.")
    int limit = 20;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      List<FileOnDisc> found =
          context.gateway().archives().find(requireNonNull(project), new ProjectPath(path), limit);
      if (json) {
        context.terminal().json(found.stream());
      } else {
        context
            .terminal()
            .table(
                List.of("CHANGESET", "ARCHIVED", "DISC", "HOLDS", "STATE", "SHELF"),
                found.stream()
                    .flatMap(
                        file ->
                            file.discs().stream()
                                .map(
                                    disc ->
                                        List.of(
                                            String.valueOf(file.changeset()),
                                            Terminal.time(file.created()),
                                            disc.name() + (disc.simulated() ? " (simulated)" : ""),
                                            file.volumes().size() == 1
                                                ? "all of it"
                                                : "1 of " + file.volumes().size() + " parts",
                                            disc.stateInWords(),
                                            requireNonNullElse(disc.shelf(), ""))))
                    .toList());
      }
      if (found.isEmpty()) {
        context
            .terminal()
            .problem(
                "no disc holds " + path + " of " + project,
                "give a file's whole path, as it was on the trunk when it was archived");
      }
      return found.isEmpty() ? FAILED : OK;
    }
  }

  @Command(
      name = "verify",
      description = "Have an agent read a disc again, and wait for what it finds.",
      footer = {"", "It exits with 1 if any sector is damaged."})
  static final class Verify implements Action {
    private static final int POLLS_BEFORE_EXPLAINING = 50;

    @Parameters(paramLabel = "DISC", description = DISC)
    String name = "";

    @Option(names = "--no-wait", description = "Only ask for it.")
    boolean detach;

    @Override
    public int run(Context context) throws IOException {
      Terminal terminal = context.terminal();
      Archives archives = context.gateway().archives();
      Disc asked = archives.verify(name);
      if (detach) {
        terminal.line(name + " will be read when an agent's drive has it");
        return OK;
      }
      DiscReading reading =
          terminal.during(
              "Reading",
              () -> {
                for (int polls = 1; ; polls++) {
                  Disc disc = archives.disc(name);
                  if (!disc.readings().equals(asked.readings())) {
                    return disc.readings().getFirst();
                  } else if (!disc.due() || (disc.missing() && disc.inRemoteStore())) {
                    throw Problem.Kind.CONFLICT.because(
                        name + " is " + disc.stateInWords() + " now, and was not read");
                  } else if (polls == POLLS_BEFORE_EXPLAINING && !disc.inRemoteStore()) {
                    terminal.problem(
                        "still waiting: load "
                            + name
                            + (disc.shelf() == null ? "" : ", from " + disc.shelf() + ",")
                            + " into any agent's drive, if none has it",
                        null);
                  }
                  ArchiveWait.pause();
                }
              });
      String found =
          reading.agent()
              + " read "
              + (asked.simulated() ? "the simulated disc " : "")
              + name
              + ", and found "
              + reading.inWords();
      if (reading.damaged() == 0) {
        terminal.line(found);
        return OK;
      }
      terminal.problem(found, "`weft archive status` says what to do");
      return FAILED;
    }
  }

  @Command(name = "shelve", description = "Note where a disc is kept.")
  static final class Shelve implements Action {
    @Parameters(index = "0", paramLabel = "DISC", description = DISC)
    String name = "";

    @Parameters(index = "1", paramLabel = "PLACE")
    String place = "";

    @Override
    public int run(Context context) throws IOException {
      context
          .terminal()
          .line(name + " is at: " + context.gateway().archives().shelve(name, place).shelf());
      return OK;
    }
  }

  @Command(
      name = "retire",
      description = "Take a disc out of use. One that a retained archive needs is refused.")
  static final class Retire implements Action {
    @Parameters(paramLabel = "DISC", description = DISC)
    String name = "";

    @Option(
        names = "--lost",
        description = "It is gone or cannot be read. If it is needed, a fresh copy is burned.")
    boolean lost;

    @Override
    public int run(Context context) throws IOException {
      Archives archives = context.gateway().archives();
      if (lost) {
        archives.markLost(name);
        context.terminal().line(name + " is noted as lost");
      }
      try {
        archives.retire(name);
        context.terminal().line("Retired " + name);
      } catch (ProblemException e) {
        if (!lost || !e.is(Problem.Kind.CONFLICT)) {
          throw e;
        }
        context
            .terminal()
            .line(
                "A retained archive needs it, so a fresh copy is asked for. Retire it once that is verified.");
      }
      return OK;
    }
  }
}
