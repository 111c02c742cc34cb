package weft.cli.archive;

import static weft.model.Plural.count;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.disc.DirectoryImage;
import weft.disc.Examination;
import weft.disc.parity.Health;
import weft.disc.parity.Parity;
import weft.protocol.Problem;

/** Images with parity, for any directory and with no server. */
@Command(
    name = "disc",
    description = "Build, verify or repair a disc image, with no server.",
    subcommands = {DiscCommands.Build.class, DiscCommands.Verify.class, DiscCommands.Mend.class})
public final class DiscCommands {
  @Command(
      name = "build",
      description =
          "Make an ISO 9660 image of a directory, with parity that dvdisaster understands.")
  static final class Build implements Action {
    @Parameters(paramLabel = "DIR", description = "The image's root.")
    Path directory = Path.of("");

    @Option(
        names = {"-o", "--output"},
        required = true,
        paramLabel = "IMAGE",
        description = "A new file.")
    Path image = Path.of("");

    @Option(
        names = "--parity",
        paramLabel = "PERCENT",
        description = "The parity's share of the data, from 0 to 200; by default 20.")
    String parity = String.valueOf(Parity.USUAL_PERCENT);

    @Override
    public int run(Context context) throws IOException {
      int percent = parity.matches("\\d{1,3}%?") ? Integer.parseInt(parity.replace("%", "")) : -1;
      if (percent < 0 || percent > Parity.MOST_PERCENT) {
        throw Problem.Kind.INVALID.because(
            "--parity " + parity + " is not a whole number from 0 to " + Parity.MOST_PERCENT);
      }
      DirectoryImage.Built built =
          context
              .terminal()
              .during(
                  "Building",
                  () ->
                      DirectoryImage.build(
                          context.resolve(directory),
                          context.resolve(image),
                          percent,
                          Instant.now()));
      context
          .terminal()
          .line(
              "Built "
                  + image
                  + " and read it back: "
                  + count(built.files(), "file")
                  + " in "
                  + count(built.sectors(), "sector")
                  + (percent == 0 ? ", without parity" : ", with parity"));
      return OK;
    }
  }

  @Command(
      name = "verify",
      description = "Check an image against its parity, and change nothing.",
      footer = {"", "It exits with 1 if any sector is damaged, even one that can be repaired."})
  static final class Verify implements Action {
    @Parameters(paramLabel = "IMAGE", description = "An image file.")
    Path image = Path.of("");

    @Override
    public int run(Context context) throws IOException {
      Terminal terminal = context.terminal();
      Examination found =
          terminal.during("Verifying", () -> Examination.verify(context.resolve(image)));
      Optional<Health> mendable =
          found.parity().filter(health -> health.whole() && !health.isSound());
      if (mendable.isEmpty()) {
        return report(terminal, image, found);
      }
      terminal.problem(
          image
              + " has "
              + count(mendable.get().mendable(), "damaged sector")
              + ", which its parity can repair"
              + margin(mendable.get()),
          "run `weft disc repair` on it");
      return FAILED;
    }
  }

  @Command(
      name = "repair",
      description = "Repair an image in place, from its parity.",
      footer = {"", "It exits with 1, after repairing the rest, if any sector is past repair."})
  static final class Mend implements Action {
    @Parameters(paramLabel = "IMAGE", description = "An image file, which may be cut short.")
    Path image = Path.of("");

    @Override
    public int run(Context context) throws IOException {
      Terminal terminal = context.terminal();
      Examination found =
          terminal.during("Repairing", () -> Examination.repair(context.resolve(image)));
      Optional<Health> mended = found.parity().filter(health -> health.mendable() > 0);
      if (mended.isPresent()) {
        terminal.line(
            "Repaired " + count(mended.get().mendable(), "sector") + margin(mended.get()));
      }
      return report(terminal, image, found);
    }
  }

  private static String margin(Health health) {
    return "; the worst block needs "
        + health.worstBlock()
        + " of its "
        + health.roots()
        + " parity sectors";
  }

  private static int report(Terminal terminal, Path image, Examination found) throws IOException {
    if (found.damage().isEmpty() && found.parity().map(Health::whole).orElse(true)) {
      terminal.line(
          image
              + found
                  .parity()
                  .map(
                      health ->
                          " is sound: all "
                              + count(health.sectors(), "sector")
                              + " match their digests")
                  .orElse(" has no parity that can be found, but each file matches its SHA-256"));
      return Action.OK;
    }
    found.damage().forEach(damage -> terminal.problem(damage.path() + ": " + damage.cause(), null));
    terminal.problem(
        image
            + " is damaged"
            + found
                .parity()
                .map(
                    health ->
                        " past its parity, in " + count(health.lost().cardinality(), "sector"))
                .orElse(", and has no parity that can be found"),
        "read the disc again, or another copy of it, with `readcd map=`; then repair again");
    return Action.FAILED;
  }
}
