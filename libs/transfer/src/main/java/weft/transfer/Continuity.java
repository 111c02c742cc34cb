package weft.transfer;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import weft.disc.ArchiveHeading;
import weft.disc.DiscSet;
import weft.disc.Restore;
import weft.files.Trees;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.history.Digests;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.scratch.Scratch;
import weft.workspace.client.RemoteProject;

/**
 * How a project on a server stands to the same project on some discs.
 *
 * @param disc what the newest archive's label says of it
 * @param server the server's newest changeset
 * @param altered the first changeset that differs; 0 if none does. It is the label's if the discs
 *     lack the log, since then only that one can be compared
 */
public record Continuity(ArchiveHeading.Project disc, long server, long altered, boolean hasLog) {
  public boolean holds() {
    return altered == 0 && server >= disc.changeset();
  }

  public static Continuity of(RemoteProject project, DiscSet discs) throws IOException {
    String name = nameOnDiscs(project, discs);
    Restore restore = Restore.newest(discs, name::equals);
    ArchiveHeading.Project label = restore.stateOf(name).orElseThrow();
    long head = project.head().changeset();
    Path folder = Files.createTempDirectory("weft-log-");
    try (Scratch scratch = Scratch.onDisk()) {
      if (restore.into(folder, TreeLayout.LOG::equals).files() == 0) {
        return new Continuity(
            label,
            head,
            head < label.changeset() || isIn(project, label) ? 0 : label.changeset(),
            false);
      }
      TreeLog log;
      try (InputStream in = Files.newInputStream(folder.resolve(TreeLayout.LOG))) {
        log = TreeLog.read(in, scratch);
      } catch (IOException e) {
        throw new IOException(
            "the log of " + name + " on these discs is forged: " + e.getMessage(), e);
      }
      long altered = 0;
      String last = Changeset.NO_PARENT;
      Digests page = new Digests(0, List.of());
      for (Changeset changeset : log.changesets()) {
        last = changeset.digest();
        if (altered == 0 && changeset.number() <= head) {
          if (changeset.number() >= page.first() + page.digests().size()) {
            page = project.digests(changeset.number() - 1);
          }
          altered =
              page.digests().get((int) (changeset.number() - page.first())).equals(last)
                  ? 0
                  : changeset.number();
        }
      }
      if (!last.equals(label.digest())) {
        throw new IOException(
            "the log of "
                + name
                + " does not end with the digest on its disc's label, so the disc is forged");
      }
      return new Continuity(label, head, altered, true);
    } finally {
      Trees.delete(folder);
    }
  }

  /** A project that was renamed since is known by its digest. */
  private static String nameOnDiscs(RemoteProject project, DiscSet discs) {
    List<ArchiveHeading.Project> all = projectsOn(discs);
    return all.stream()
        .filter(each -> each.name().equals(project.name().value()))
        .findFirst()
        .or(() -> all.stream().filter(each -> isIn(project, each)).findFirst())
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "these discs do not have " + project.name(),
                    "they have: "
                        + all.stream()
                            .map(ArchiveHeading.Project::name)
                            .distinct()
                            .collect(Collectors.joining(", "))))
        .name();
  }

  public static List<ArchiveHeading.Project> projectsOn(DiscSet discs) {
    return discs.labels().stream()
        .flatMap(label -> label.heading().projects().stream())
        .filter(each -> !each.name().equals(ProjectName.TEAM.value()))
        .distinct()
        .toList();
  }

  /** Whether the server's project has been in that state. */
  public static boolean isIn(RemoteProject project, ArchiveHeading.Project state) {
    return state.changeset() > 0
        && project.digests(state.changeset() - 1).digests().stream()
            .limit(1)
            .anyMatch(state.digest()::equals);
  }
}
