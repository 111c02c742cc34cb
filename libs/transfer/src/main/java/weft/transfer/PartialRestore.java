package weft.transfer;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.disc.Restore;
import weft.files.Durable;
import weft.files.Trees;
import weft.model.ProjectPath;
import weft.sccs.tree.Excerpt;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.scratch.Scratch;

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
      List<String> written = excerpt.write(work.resolve("whole"), target);
      result =
          new Restored(
              new Restore.Report(written.size(), whole.missing(), whole.damage(), whole.unnamed()),
              written.size() <= LISTED ? List.copyOf(written) : List.of());
    } finally {
      Trees.delete(work);
    }
    Durable.syncTree(target);
    return result;
  }
}
