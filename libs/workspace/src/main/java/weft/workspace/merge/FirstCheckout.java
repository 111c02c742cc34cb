package weft.workspace.merge;

import java.io.ByteArrayInputStream;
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
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.Trees;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.history.Tree;
import weft.workspace.Rearrangement;
import weft.workspace.Workspace;
import weft.workspace.disk.BaseContents;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.Tracked;

/**
 * Fills an empty workspace. The whole tree is built and synced in the stage while it arrives, and
 * its top names are then moved out. It needs no journal: if it stops among those moves, the next
 * update finds files that equal the server's, and takes them for those.
 */
final class FirstCheckout {
  private final Workspace workspace;
  private final Path stage;
  private final WorkingFiles staged;
  private final Set<String> folders = new HashSet<>();
  private final List<Path> toSync = new ArrayList<>();

  private FirstCheckout(Workspace workspace) {
    this.workspace = workspace;
    stage = Rearrangement.stage(workspace);
    staged = new WorkingFiles(stage);
  }

  /** False if something is in the way, which the usual update can name or work around. */
  static boolean run(Workspace workspace, Tree tree) throws IOException {
    if (!workspace.state().isEmpty() || !Workspace.holdsOnlyItsOwnFolder(workspace.root())) {

      return false;
    }
    FirstCheckout fill = new FirstCheckout(workspace);
    List<Tracked> files;
    try {
      fill.build(tree.entries());
      files = fill.moveOut(tree);
    } catch (FileSystemException _) {
      return false;
    } finally {
      Trees.delete(fill.stage);
    }
    files.forEach(workspace.state()::put);
    workspace.saw(tree.position().changeset(), tree.position().digest());
    workspace.state().noteUpdated(tree.position());
    workspace.save();
    if (!tree.entries().stream().allMatch(BaseContents::isKept)) {
      workspace.reclaim();
    }
    return true;
  }

  private void build(List<TreeEntry> entries) throws IOException {
    toSync.add(Files.createDirectories(stage));
    Map<String, List<TreeEntry>> due = new HashMap<>();
    for (TreeEntry entry : entries) {
      due.computeIfAbsent(entry.sha256(), _ -> new ArrayList<>(1)).add(entry);
    }
    workspace
        .contents()
        .fetch(
            entries,
            (sha256, bytes) -> {
              for (TreeEntry entry : due.getOrDefault(sha256, List.of())) {
                create(entry, new ByteArrayInputStream(bytes));
              }
              due.remove(sha256);
            });
    for (TreeEntry entry : due.values().stream().flatMap(List::stream).toList()) {
      boolean[] again = {false};
      workspace
          .contents()
          .read(
              entry,
              content -> {
                if (again[0]) {
                  Files.delete(staged.fileOf(entry.path()));
                }
                again[0] = true;
                create(entry, content);
                return entry;
              });
    }
    Durable.syncAllOn(stage, toSync);
  }

  /** Each folder is made here, so none is a link, even where names are blind to case. */
  private void create(TreeEntry entry, InputStream content) throws IOException {
    for (String folder : ProjectPath.foldersOf(entry.path().value())) {
      if (folders.add(folder)) {
        toSync.add(Files.createDirectory(stage.resolve(folder)));
      }
    }
    Path file = staged.fileOf(entry.path());
    WorkingFiles.create(file, entry.path(), entry.mode(), false, content);
    if (entry.mode() != Mode.SYMLINK) {
      toSync.add(file);
    }
  }

  /** Moving a folder leaves its files' stamps as they are; moving a file does not. */
  private List<Tracked> moveOut(Tree tree) throws IOException {
    List<Tracked> files = new ArrayList<>();
    List<Tracked> atTop = new ArrayList<>();
    for (TreeEntry entry : tree.entries()) {
      Tracked file = Tracked.of(entry, tree.position().changeset());
      if (entry.path().value().contains("/")) {
        files.add(file.withStamp(staged.lookAt(staged.fileOf(entry.path())).stamp()));
      } else {
        atTop.add(file);
      }
    }
    staged.awaitTick();
    for (Tracked file : atTop) {
      Files.move(staged.fileOf(file.path()), workspace.files().fileOf(file.path()));
      files.add(file.withStamp(workspace.files().look(file.path()).stamp()));
    }
    try (Stream<Path> top = Files.list(stage)) {
      for (Path folder : top.toList()) {
        Files.move(folder, workspace.root().resolve(folder.getFileName()));
      }
    }
    Durable.sync(workspace.root());
    return files;
  }
}
