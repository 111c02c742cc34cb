package weft.commands;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine;
import weft.cli.CommandParser;
import weft.cli.LinksCommand;

/** Writes each command's help as a manual page, for the packages. Its argument is the directory. */
public final class ManPages {
  private final Path directory;

  private ManPages(Path directory) {
    this.directory = directory;
  }

  public static void main(String[] arguments) throws IOException {
    ManPages pages = new ManPages(Path.of(arguments[0]));
    pages.write(CommandParser.whole());
    for (String name : LinksCommand.SCCS_NAMES) {
      pages.writeClassic(name, "/weft/tools/sccs/invocation/help/" + name + ".txt");
    }
    for (String name : List.of("cdrecord", "readcd")) {
      pages.writeClassic(name, "/weft/tools/cdrtools/" + name + ".txt");
    }
    pages.writeClassic("dmake", "/weft/make/help.txt");
  }

  private void write(CommandLine command) throws IOException {
    CommandLine.Model.CommandSpec spec = command.getCommandSpec();

    write(
        spec.qualifiedName("-"),
        String.join(" ", spec.usageMessage().description()),
        command.getUsageMessage(CommandLine.Help.Ansi.OFF));
    for (CommandLine each : Set.copyOf(command.getSubcommands().values())) {
      write(each);
    }
  }

  /** Other packages own the plain names. */
  private void writeClassic(String name, String resource) throws IOException {
    try (InputStream in = requireNonNull(ManPages.class.getResourceAsStream(resource), resource)) {
      write(
          "weft-classic-" + name,
          "Weft's " + name + ", which `weft links` installs",
          new String(in.readAllBytes(), ISO_8859_1));
    }
  }

  private void write(String name, String summary, String help) throws IOException {
    Files.writeString(
        directory.resolve(name + ".1"),
        String.join(
            "\n",
            ".TH " + name.toUpperCase(Locale.ROOT) + " 1 \"\" Weft",
            ".SH NAME",
            name + " \\- " + escaped(summary),
            ".SH DESCRIPTION",
            ".nf",
            help.lines().map(line -> "\\&" + escaped(line)).collect(Collectors.joining("\n")),
            ".fi",
            ".SH SEE ALSO",
            "The manual, in the package's doc folder.",
            ""));
  }

  private static String escaped(String text) {
    return text.replace("\\", "\\e")
        .replace("-", "\\-")
        .replace("'", "\\(aq")
        .replace("`", "\\(ga");
  }
}
