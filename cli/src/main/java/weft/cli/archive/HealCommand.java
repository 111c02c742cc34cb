package weft.cli.archive;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import weft.age.Identities;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.options.IdentityOption;
import weft.disc.ArchiveHeading;
import weft.disc.DiscSet;
import weft.disc.StoredFiles;
import weft.files.Trees;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.protocol.FileBatches;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Healing;
import weft.protocol.archive.Overview;
import weft.transfer.Continuity;
import weft.transfer.OpenDiscs;
import weft.workspace.client.Audits;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** Takes damaged objects back from copies. */
@Command(
    name = "heal",
    description = "Take the server's damaged objects back from copies, by their digests.",
    footer = {"", "It heals what an audit or a read has found. It exits with 1 if damage is left."})
public final class HealCommand implements Action {
  private static final long BYTES_AT_ONCE = 256 << 20;

  /** Agents look for such work every 15 seconds. */
  private static final int SECONDS_TO_WAIT = 45;

  @Parameters(
      paramLabel = "SOURCE",
      arity = "0..*",
      description =
          RestoreCommand.SOURCES_AND_STORES
              + " Without any, the agents use what they have at hand.")
  List<String> sources = new ArrayList<>();

  @Mixin IdentityOption identity = new IdentityOption();

  @Override
  public int run(Context context) throws IOException {
    Terminal terminal = context.terminal();
    Gateway gateway = context.gateway();
    Identities identities = identity.read(context);
    List<RemoteProject> damaged =
        gateway.archives().overview().needs().stream()
            .filter(need -> need.kind() == Overview.Kind.DAMAGE)
            .map(need -> gateway.project(new ProjectName(need.subject())))
            .toList();
    if (damaged.isEmpty()) {
      terminal.line("No damage is known. `weft audit PROJECT` looks for it.");
    }
    int status = OK;
    for (RemoteProject project : damaged) {
      terminal.during(
          "Healing " + project.name(),
          () -> sources.isEmpty() ? awaitAgents(project) : heal(context, project, identities));
      if (Audits.run(project).faults().isEmpty()) {
        terminal.line(project.name() + " is healed, and has passed an audit");
        continue;
      }
      Healing left = gateway.archives().healing(project.name());
      terminal.problem(
          project.name()
              + " is still damaged"
              + (left.onNoCopy() == 0
                  ? ""
                  : ", and the catalogue knows no copy of "
                      + Plural.count(left.onNoCopy(), "object")),
          left.copies().isEmpty()
              ? "`weft audit " + project.name() + "` names the files; a backup may have them"
              : "give one of these as a source, or load it into an agent's drive: "
                  + left.copies().stream().map(Disc::withPlace).collect(Collectors.joining(", ")));
      status = FAILED;
    }
    return status;
  }

  private static List<String> damagedIn(RemoteProject project, @Nullable String after) {
    return project.history().damagedObjects(project.name(), after, Limits.PAGE);
  }

  private static boolean awaitAgents(RemoteProject project) throws IOException {
    List<String> left = damagedIn(project, null);
    for (int idle = 0; !left.isEmpty() && idle < SECONDS_TO_WAIT; idle += 3) {
      try {
        Thread.sleep(Duration.ofSeconds(3));
      } catch (InterruptedException _) {
        throw new InterruptedIOException("the wait was interrupted");
      }
      List<String> now = damagedIn(project, null);
      idle = now.equals(left) ? idle : 0;
      left = now;
    }
    return left.isEmpty();
  }

  private boolean heal(Context context, RemoteProject project, Identities identities)
      throws IOException {
    Path folder = Files.createTempDirectory("weft-heal-");
    try (OpenDiscs open = new OpenDiscs(context.directory(), context.environment());
        DiscSet discs =
            DiscSet.of(open.withStores(sources, DiscChanging.stores(context)), identities);
        FileBatches batches =
            new FileBatches(
                folder, BYTES_AT_ONCE, bundle -> project.history().heal(project.name(), bundle))) {
      List<ArchiveHeading.Project> held = Continuity.projectsOn(discs);
      if (held.stream().anyMatch(state -> state.name().equals(project.name().value()))
          && held.stream().noneMatch(state -> Continuity.isIn(project, state))) {
        throw Problem.Kind.INVALID.because(
            "these are discs of another server: their "
                + project.name()
                + " has another history than this one's",
            "give a disc that the dashboard names");
      }
      for (List<String> page = damagedIn(project, null);
          !page.isEmpty();
          page = damagedIn(project, page.getLast())) {
        new StoredFiles(discs).find(Set.copyOf(page), folder.resolve("next"), batches::add);
        batches.flush();
      }
      return true;
    } finally {
      Trees.delete(folder);
    }
  }
}
