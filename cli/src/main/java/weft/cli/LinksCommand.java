package weft.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.files.Durable;
import weft.model.Plural;
import weft.protocol.Problem;
import weft.protocol.Texts;

/** Gives the launcher its classic names. */
@Command(
    name = "links",
    description =
        "Fill a directory with the classic commands: sccs and its family, cdrecord, readcd, readom and dmake.")
public final class LinksCommand implements Action {
  /** The SCCS commands that {@code weft links} makes. The launcher has the same list. */
  public static final List<String> SCCS_NAMES =
      List.of(
          "admin",
          "cdc",
          "comb",
          "delta",
          "get",
          "prs",
          "prt",
          "rmdel",
          "sact",
          "sccs",
          "sccscvt",
          "sccsdiff",
          "sccshelp",
          "sccslog",
          "unget",
          "val",
          "what");

  @Parameters(paramLabel = "DIR", description = "Made if need be. Put it first on PATH.")
  Path directory = Path.of("");

  @Override
  public int run(Context context) throws IOException {
    Path launcher = Context.checkout().resolve("weft");
    Path folder = context.resolve(directory);
    List<Path> links =
        Stream.concat(SCCS_NAMES.stream(), Stream.of("cdrecord", "readcd", "readom", "dmake"))
            .map(folder::resolve)
            .toList();
    List<String> inTheWay = new ArrayList<>();
    for (Path link : links) {
      if (Files.exists(link, LinkOption.NOFOLLOW_LINKS)
          && !(Files.isSymbolicLink(link) && Files.readSymbolicLink(link).endsWith("weft"))) {
        inTheWay.add(link + " is there already, and is not Weft's");
      }
    }
    if (!inTheWay.isEmpty()) {
      throw Problem.Kind.CONFLICT.because(
          Texts.lines(inTheWay), "no link was made; give a directory of its own");
    }
    Durable.createDirectories(folder);
    for (Path link : links) {
      Files.deleteIfExists(link);
      Files.createSymbolicLink(link, launcher);
    }
    Durable.sync(folder);
    context
        .terminal()
        .line(
            "Linked "
                + Plural.count(links.size(), "command")
                + " in "
                + directory
                + "; put it first on PATH");
    return OK;
  }
}
