package weft.transfer;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import weft.chunks.PackIndex;
import weft.chunks.RangeList;
import weft.disc.Restore;
import weft.disc.iso.Damage;
import weft.files.Durable;
import weft.files.Trees;
import weft.model.ProjectPath;
import weft.sccs.tree.Excerpt;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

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
      List<Restore.Report> reports = new ArrayList<>(List.of(whole));
      reports.addAll(restorePacks(restore, work, scratch));
      List<String> written = excerpt.write(work.resolve("whole"), target);
      SortedSet<String> missing = new TreeSet<>();
      Set<Damage> damage = new LinkedHashSet<>();
      for (Restore.Report report : reports) {
        missing.addAll(report.missing());
        damage.addAll(report.damage());
      }
      excerpt.unexpanded().forEach((location, cause) -> damage.add(new Damage(location, cause)));
      result =
          new Restored(
              new Restore.Report(
                  written.size(),
                  List.copyOf(missing),
                  List.copyOf(damage),
                  reports.stream().mapToLong(Restore.Report::unnamed).sum()),
              written.size() <= LISTED ? List.copyOf(written) : List.of());
    } finally {
      Trees.delete(work);
    }
    Durable.syncTree(target);
    return result;
  }

  /** Adds those that the restored range lists name, and then their bases. */
  private static List<Restore.Report> restorePacks(Restore restore, Path work, Scratch scratch)
      throws IOException {
    Path lists = work.resolve("whole").resolve(TreeLayout.RANGE_LISTS);
    if (!Files.exists(lists)) {
      return List.of();
    }
    ScratchMap<String> named = scratch.map(String.class);
    try (DirectoryStream<Path> files = Files.newDirectoryStream(lists)) {
      for (Path file : files) {
        try (RangeList list = RangeList.open(file)) {
          list.packs().forEach(pack -> named.put(TreeLayout.PACKS + pack, TreeLayout.PACKS + pack));
        }
      }
    }
    Restore.Report first = restoreBeside(restore, named, work);
    ScratchMap<String> bases = scratch.map(String.class);
    for (String location :
        Sequences.filter(named, each -> Files.exists(work.resolve("whole").resolve(each)))) {
      try (FileChannel pack = FileChannel.open(work.resolve("whole").resolve(location))) {
        PackIndex.read(pack).basePacks().stream()
            .map(base -> TreeLayout.PACKS + base)
            .filter(base -> !named.has(base))
            .forEach(base -> bases.put(base, base));
      }
    }
    return bases.isEmpty() ? List.of(first) : List.of(first, restoreBeside(restore, bases, work));
  }

  /** A restore needs an empty directory, so the packs are moved to the others afterwards. */
  private static Restore.Report restoreBeside(Restore restore, ScratchMap<String> packs, Path work)
      throws IOException {
    Path folder = Files.createTempDirectory(work, "packs");
    Restore.Report report = restore.into(folder, packs::has);
    Files.createDirectories(work.resolve("whole").resolve(TreeLayout.PACKS));
    for (String location : Sequences.filter(packs, each -> Files.exists(folder.resolve(each)))) {
      Files.move(folder.resolve(location), work.resolve("whole").resolve(location));
    }
    return report;
  }
}
