package weft.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Iterator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.TreeEntry;
import weft.protocol.history.Tree;
import weft.workspace.client.RemoteProject;
import weft.workspace.client.Transfers;
import weft.workspace.disk.WorkingFiles;

/** A read-only tree with the SCCS keywords expanded, for builds. It is no workspace. */
public final class ReleaseTree {
  private ReleaseTree() {}

  /** Fills an absent or empty directory, and returns what it holds. A failure leaves it empty. */
  public static Tree write(RemoteProject project, @Nullable String at, Path directory)
      throws IOException {
    Transfers.requireRoom(directory);
    Tree tree = project.tree(at);
    Durable.createDirectories(directory);
    Path root = directory.toRealPath();
    try {
      fill(project, tree, root);
      Durable.syncTree(root);
    } catch (IOException | RuntimeException e) {
      try (Stream<Path> written = Files.list(root)) {
        for (Path path : written.toList()) {
          Trees.delete(path);
        }
      }
      throw e;
    }
    return tree;
  }

  private static void fill(RemoteProject project, Tree tree, Path root) throws IOException {
    // Every folder exists before any link does, so nothing is written through one.
    WorkingFiles files = new WorkingFiles(root);
    for (TreeEntry file : tree.entries()) {
      Files.createDirectories(files.fileOf(file.path()).getParent());
    }
    Iterator<TreeEntry> due = tree.entries().iterator();
    project.expanded(
        tree.position().pinned(),
        tree.entries().stream().map(TreeEntry::path).toList(),
        entry -> {
          TreeEntry file = due.next();
          MessageDigest digest = Sha256.newDigest();
          WorkingFiles.create(
              files.fileOf(file.path()),
              file.path(),
              file.mode(),
              false,
              new DigestInputStream(entry.content(), digest));
          if (!Sha256.hex(digest).equals(entry.name())) {
            throw new IOException(
                "what the server sent for " + file.path() + " does not match its SHA-256");
          }
        });
    if (due.hasNext()) {
      throw new IOException("the server did not send " + due.next().path());
    }
  }
}
