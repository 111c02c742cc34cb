package weft.cli.archive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import weft.cli.context.Context;
import weft.cli.options.IdentityOption;
import weft.disc.DiscSet;
import weft.transfer.Continuity;
import weft.transfer.OpenDiscs;
import weft.workspace.client.RemoteProject;

/** The options and the words of {@code audit --against}. */
public final class DiscProof {
  @Option(
      names = "--against",
      paramLabel = "SOURCE",
      description =
          "Also show that the history continues that of a disc, an image or a remote store. It can be repeated.")
  List<String> sources = new ArrayList<>();

  @Mixin IdentityOption identity = new IdentityOption();

  /** Empty if no disc was named. */
  public Optional<Continuity> compare(Context context, RemoteProject project) throws IOException {
    if (sources.isEmpty()) {
      return Optional.empty();
    }
    try (OpenDiscs open = new OpenDiscs(context.directory(), context.environment());
        DiscSet discs =
            DiscSet.of(
                open.withStores(sources, DiscChanging.stores(context)), identity.read(context))) {
      return Optional.of(Continuity.of(project, discs));
    }
  }

  public static String inWords(Continuity found) {
    String disc =
        "changeset "
            + found.disc().changeset()
            + " ("
            + found.disc().digest().substring(0, 16)
            + ")";
    if (found.holds()) {
      return "The server's history continues the disc's, which ends at "
          + disc
          + ". Compare that with the disc's label";
    } else if (found.altered() == 0) {
      return "the server ends at changeset " + found.server() + ", and the disc goes on to " + disc;
    } else if (!found.hasLog()) {
      return "the server does not have the disc's "
          + disc
          + "; to learn where they part, add the disc that has the log";
    }
    return found.altered() == 1
        ? "changeset 1 differs from the disc's: either that is a disc of another server, or the whole history was altered"
        : "changeset "
            + found.altered()
            + " is the first that was altered: it differs from the disc's";
  }
}
