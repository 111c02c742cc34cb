package weft.transfer;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import weft.chunks.RangeList;
import weft.disc.Damage;
import weft.disc.Restore;
import weft.files.Durable;
import weft.files.Trees;
import weft.model.ProjectPath;
import weft.sccs.tree.Excerpt;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** Restores one project as it was at an earlier changeset, or one file or folder of it, or both. */
public final class PartialRestore {
  private static final int LISTED = 10;

  private PartialRestore() {}

  /** What came of it. */
  public sealed interface Result {}

  /** {@code few} has the locations that were written, unless they are many. */
  public record Restored(Restore.Report report, List<String> few) implements Result {}

  /** The tree's log, which says which s-files are wanted, could not be restored. */
  public record LogLost(Restore.Report report) implements Result {}

  /** No changeset up to the one that was asked for has a file at the path. */
  public record NoSuchPath() implements Result {}

  /** The s-files are restored whole beside the result, and are cut from there. */
  public static Result run(Restore restore, long changeset, @Nullable ProjectPath path, Path target)
      throws IOException {
    Durable.createDirectories(target);
    Path work = Files.createTempDirectory(target, ".weft-restore-");
    Result result;
    try (Scratch scratch = Scratch.onDisk()) {
      Restore.Report ofLog = restore.into(work.resolve("log"), TreeLayout.LOG::equals);
      if (ofLog.files() == 0) {
        return new LogLost(ofLog);
      }
      Excerpt excerpt;
      try (InputStream in = Files.newInputStream(work.resolve("log").resolve(TreeLayout.LOG))) {
        excerpt = new Excerpt(TreeLog.read(in, scratch), changeset, path, scratch);
      }
      if (path != null && excerpt.isEmpty()) {
        return new NoSuchPath();
      }
      Restore.Report whole = restore.into(work.resolve("whole"), excerpt::needs);
      Restore.Report packs = restorePacks(restore, work, scratch);
      List<String> written = excerpt.write(work.resolve("whole"), target);
      SortedSet<String> missing = new TreeSet<>(whole.missing());
      missing.addAll(packs.missing());
      Set<Damage> damage = new LinkedHashSet<>(whole.damage());
      damage.addAll(packs.damage());
      excerpt.unexpanded().forEach((location, cause) -> damage.add(new Damage(location, cause)));
      result =
          new Restored(
              new Restore.Report(
                  written.size(),
                  List.copyOf(missing),
                  List.copyOf(damage),
                  whole.unnamed() + packs.unnamed()),
              written.size() <= LISTED ? List.copyOf(written) : List.of());
    } finally {
      Trees.delete(work);
    }
    Durable.syncTree(target);
    return result;
  }

  /** Adds those that the restored range lists name. */
  private static Restore.Report restorePacks(Restore restore, Path work, Scratch scratch)
      throws IOException {
    Path lists = work.resolve("whole").resolve(TreeLayout.RANGE_LISTS);
    if (!Files.exists(lists)) {
      return new Restore.Report(0, List.of(), List.of(), 0);
    }
    ScratchMap<Boolean> wanted = scratch.map(Boolean.class);
    try (DirectoryStream<Path> files = Files.newDirectoryStream(lists)) {
      for (Path file : files) {
        try (RangeList list = RangeList.open(file)) {
          list.packs().forEach(pack -> wanted.put(TreeLayout.PACKS + pack, true));
        }
      }
    }
    Restore.Report report = restore.into(work.resolve("packs"), wanted::has);
    if (report.files() > 0) {
      Files.move(
          work.resolve("packs").resolve(TreeLayout.PACKS),
          work.resolve("whole").resolve(TreeLayout.PACKS));
    }
    return report;
  }
}
