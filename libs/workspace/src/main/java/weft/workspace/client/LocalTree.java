package weft.workspace.client;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import weft.files.PathFaults;

/** The files below a directory that can go into a project, and those that cannot. */
public record LocalTree(List<Path> files, List<Path> notRegular, List<Path> passedOver) {
  /** The private folders of version control tools, which no project wants. */
  private static final Set<String> PRIVATE = Set.of(".weft", ".git", ".hg", ".svn");

  /**
   * Follows no link below {@code root}, and enters no other workspace. Paths come back sorted, and
   * start with {@code root}. A failure names every path that cannot be read.
   */
  public static LocalTree scan(Path root) throws IOException {
    LocalTree tree = new LocalTree(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    PathFaults faults = new PathFaults();
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
            if (!directory.equals(root) && isPrivate(directory)) {
              tree.passedOver.add(directory);
              return FileVisitResult.SKIP_SUBTREE;
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            (attributes.isRegularFile() ? tree.files : tree.notRegular).add(file);
            if (attributes.isRegularFile()) {
              faults.attempt(() -> PathFaults.requireReadable(file));
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure) {
            faults.add(failure);
            return FileVisitResult.CONTINUE;
          }
        });
    faults.throwIfAny();
    Stream.of(tree.files, tree.notRegular, tree.passedOver).forEach(Collections::sort);
    return tree;
  }

  /** Whether a folder is a version control tool's own, or a workspace. */
  public static boolean isPrivate(Path folder) {
    return PRIVATE.contains(folder.getFileName().toString())
        || Files.exists(folder.resolve(".weft/state.json"));
  }
}
