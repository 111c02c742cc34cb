package weft.cli.archive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import weft.age.Identities;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.options.IdentityOption;
import weft.files.IoErrors;
import weft.model.Plural;
import weft.protocol.archive.DiscReading;
import weft.transfer.DiscAdoption;
import weft.transfer.OpenDiscs;
import weft.workspace.client.Archives;

/** Rebuilds the catalogue from discs. */
@Command(
    name = "adopt",
    description = "Read discs whole, and enter them and their archives into the catalogue.",
    footer = {
      "",
      "It can be run for one disc at a time. It exits with 1, after the others, if a disc is damaged."
    })
final class AdoptCommand implements Action {
  @Parameters(paramLabel = "SOURCE", arity = "1..*", description = RestoreCommand.SOURCES)
  List<String> sources = new ArrayList<>();

  @Mixin IdentityOption identity = new IdentityOption();

  @Override
  public int run(Context context) throws IOException {
    Terminal terminal = context.terminal();
    Archives archives = context.gateway().archives();
    Identities identities = identity.read(context);
    int status = OK;
    for (String source : sources) {
      try (OpenDiscs discs = new OpenDiscs(context.directory(), context.environment())) {
        OpenDiscs.Opened opened = discs.open(List.of(source)).getFirst();
        DiscAdoption adopted =
            terminal.during(
                "Reading " + source, () -> DiscAdoption.run(archives, opened, identities));
        adopted
            .unread()
            .forEach(damage -> terminal.problem(damage.path() + ": " + damage.cause(), null));
        if (adopted.disc().isPresent()) {
          DiscReading reading = adopted.reading();
          terminal.line(
              adopted.disc().get().name()
                  + ": "
                  + Plural.count(reading.findings().size(), "volume")
                  + ", "
                  + reading.inWords());
        }
        status |= adopted.isGood() ? OK : FAILED;
      } catch (IOException e) {
        terminal.problem(IoErrors.describe(e), null);
        status = FAILED;
      }
    }
    return status;
  }
}
