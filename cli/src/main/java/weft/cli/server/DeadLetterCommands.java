package weft.cli.server;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.protocol.operations.DeadLetter;

/** The commands for events that a consumer could not read. */
@Command(
    name = "dead-letters",
    description = "See, replay or dismiss the events that a service could not read.",
    subcommands = {
      DeadLetterCommands.Show.class,
      DeadLetterCommands.Replay.class,
      DeadLetterCommands.Dismiss.class
    })
public final class DeadLetterCommands {
  @Command(name = "list", description = "Show them, oldest first.")
  static final class Show implements Action {
    @Option(names = "--json", description = "Print JSON, with the events.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      List<DeadLetter> letters = context.gateway().operations().deadLetters();
      if (json) {
        context.terminal().json(letters.stream());
      } else {
        context
            .terminal()
            .table(
                List.of("ID", "WHEN", "TOPIC", "CAUSE"),
                letters.stream()
                    .map(
                        letter ->
                            List.of(
                                letter.id(),
                                Terminal.time(letter.time()),
                                letter.topic(),
                                letter.cause().lines().findFirst().orElse("")))
                    .toList());
      }
      return OK;
    }
  }

  @Command(
      name = "replay",
      description = "Send them to their topics again, as after an upgrade that can read them.")
  static final class Replay implements Action {
    @Parameters(paramLabel = "ID", arity = "1..*")
    List<String> ids = new ArrayList<>();

    @Override
    public int run(Context context) throws IOException {
      for (String id : ids) {
        context.gateway().operations().replay(id);
        context
            .terminal()
            .line(
                "Sent " + id + " again. If it still cannot be read, it comes back under a new id.");
      }
      return OK;
    }
  }

  @Command(name = "dismiss", description = "Take them off the list.")
  static final class Dismiss implements Action {
    @Parameters(paramLabel = "ID", arity = "1..*")
    List<String> ids = new ArrayList<>();

    @Override
    public int run(Context context) throws IOException {
      for (String id : ids) {
        context.gateway().operations().dismiss(id);
        context.terminal().line("Dismissed " + id);
      }
      return OK;
    }
  }
}
