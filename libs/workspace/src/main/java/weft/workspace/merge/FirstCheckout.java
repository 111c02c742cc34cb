package weft.workspace.merge;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.Parallel;
import weft.files.Trees;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Limits;
import weft.protocol.history.Position;
import weft.protocol.history.Tree;
import weft.workspace.Rearrangement;
import weft.workspace.Workspace;
import weft.workspace.Workspaces;
import weft.workspace.disk.BaseContents;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.FileSource;
import weft.workspace.state.Tracked;

/**
 * Fills an empty workspace. The whole tree is built and synced in the stage while it arrives, and
 * its top names are then moved out. It needs no journal: if it stops among those moves, the next
 * update finds files that equal the server's, and takes them for those.
 */
final class FirstCheckout {
  /** Small, so that files soon begin to come. Each later page is larger. */
  static final int FIRST_PAGE = 2500;

  private final Workspace workspace;
  private final Path stage;
  private final WorkingFiles staged;
  private final Set<String> folders = new HashSet<>();
  private final Set<Path> toSync = new HashSet<>();
  private long syncedPaths;

  private FirstCheckout(Workspace workspace) {
    this.workspace = workspace;
    stage = Rearrangement.stage(workspace);
    staged = new WorkingFiles(stage);
  }

  static boolean isDue(Workspace workspace) throws IOException {
    return workspace.state().isEmpty() && Workspaces.holdsOnlyItsOwnFolder(workspace.root());
  }

  /**
   * Holds three pages at a time. False if something is in the way, which the usual update can name
   * or work around.
   */
  static boolean run(Workspace workspace, Tree firstPage, Consumer<TreeEntry> arrived)
      throws IOException {
    boolean resumed = !workspace.contents().isEmpty();
    FirstCheckout checkout = new FirstCheckout(workspace);
    List<Tracked> atTop = new ArrayList<>();
    try {
      workspace
          .state()
          .fill(
              workspace.root(),
              sink -> {
                checkout.buildAll(
                    firstPage,
                    file -> {
                      arrived.accept(file.requireBase());
                      if (file.path().value().contains("/")) {
                        sink.add(file);
                      } else {
                        atTop.add(file);
                      }
                    });
                checkout.moveOut(atTop);
              });
    } catch (FileSystemException _) {
      return false;
    } finally {
      Trees.delete(checkout.stage);
      workspace.contents().reindex();
    }
    atTop.forEach(workspace.state()::put);
    workspace.saw(firstPage.position().changeset(), firstPage.position().digest());
    workspace.state().noteUpdated(firstPage.position());
    workspace.save();
    workspace.contents().dropPassing();
    workspace.largeFiles().dropAll();
    if (resumed) {
      workspace.reclaim();
    }
    return true;
  }

  /** While a page is built, the next is listed and the one before is synced. */
  private void buildAll(Tree firstPage, FileSource.Sink built) throws IOException {
    Position position = firstPage.position();
    try (Parallel background = new Parallel(2)) {
      Future<List<TreeEntry>> synced = CompletableFuture.completedFuture(List.of());
      for (Tree page = firstPage; page != null; ) {
        Future<Tree> next = page.more() ? background.start(listing(position, page)) : null;
        build(page.entries());
        List<TreeEntry> before = Parallel.await(synced);
        synced = background.start(syncing(page.entries()));
        track(before, position, built);
        page = next == null ? null : Parallel.await(next);
      }
      track(Parallel.await(synced), position, built);
    }
  }

  private Callable<Tree> listing(Position position, Tree before) throws IOException {
    SelectedTree tree = SelectedTree.of(workspace);
    int limit = Math.clamp(2L * before.entries().size(), FIRST_PAGE, Limits.TREE_PAGE);
    return () -> tree.page(position.pinned(), before.entries().getLast().path(), limit);
  }

  private Callable<List<TreeEntry>> syncing(List<TreeEntry> entries) {
    List<Path> written = List.copyOf(toSync);
    toSync.clear();
    long earlier = syncedPaths;
    syncedPaths += written.size();
    return () -> {
      Durable.syncAllOn(stage, written, earlier);
      return entries;
    };
  }

  /** Only after their sync, which on Windows changes their stamps for a moment. */
  private void track(List<TreeEntry> entries, Position position, FileSource.Sink built)
      throws IOException {
    for (TreeEntry entry : entries) {
      workspace.files().recordMode(entry.path(), entry.mode());
      built.add(
          Tracked.of(entry, position.changeset()).withStamp(staged.lookAt(entry.path()).stamp()));
    }
  }

  private void build(List<TreeEntry> entries) throws IOException {
    toSync.add(Files.createDirectories(stage));
    Map<String, List<TreeEntry>> due = new HashMap<>();
    for (TreeEntry entry : entries) {
      if (WorkingFiles.faultOf(entry.path()).isPresent()) {
        throw new FileSystemException(entry.path().value());
      }
      due.computeIfAbsent(entry.sha256(), _ -> new ArrayList<>(1)).add(entry);
    }
    try (FileWriters writers = new FileWriters()) {
      workspace.fetch(
          entries,
          (sha256, bytes) -> {
            for (TreeEntry entry : due.getOrDefault(sha256, List.of())) {
              writers.add(prepare(entry), entry, bytes);
            }
            due.remove(sha256);
          });
      writers.finish();
    }
    for (TreeEntry entry : due.values().stream().flatMap(List::stream).toList()) {
      if (BaseContents.isLarge(entry)) {
        workspace.largeFiles().place(entry, prepare(entry), entry.mode(), false);
        continue;
      }
      boolean[] again = {false};
      workspace
          .contents()
          .read(
              entry,
              content -> {
                if (again[0]) {
                  Trees.delete(staged.fileOf(entry.path()));
                }
                again[0] = true;
                create(entry, content);
                return entry;
              });
    }
    workspace.contents().forget(entries);
  }

  private void create(TreeEntry entry, InputStream content) throws IOException {
    WorkingFiles.create(prepare(entry), entry.path(), entry.mode(), false, content);
  }

  /** Each folder is made here, so none is a link, even where names are blind to case. */
  private Path prepare(TreeEntry entry) throws IOException {
    for (String folder : ProjectPath.foldersOf(entry.path().value())) {
      if (folders.add(folder)) {
        Files.createDirectory(stage.resolve(folder));
      }
      toSync.add(stage.resolve(folder));
    }
    Path file = staged.fileOf(entry.path());
    if (!WorkingFiles.isLink(entry.mode())) {
      toSync.add(file);
    }
    return file;
  }

  /** Moving a folder leaves its files' stamps as they are; moving a file does not. */
  private void moveOut(List<Tracked> atTop) throws IOException {
    workspace.files().saveModes();
    WorkingFiles.awaitTickAfter(staged.newestChange());
    for (int n = 0; n < atTop.size(); n++) {
      Tracked file = atTop.get(n);
      Files.move(staged.fileOf(file.path()), workspace.files().fileOf(file.path()));
      atTop.set(n, file.withStamp(workspace.files().look(file.path()).stamp()));
    }
    try (Stream<Path> top = Files.list(stage)) {
      for (Path folder : top.toList()) {
        Files.move(folder, workspace.root().resolve(folder.getFileName()));
      }
    }
    Durable.sync(workspace.root());
  }
}
