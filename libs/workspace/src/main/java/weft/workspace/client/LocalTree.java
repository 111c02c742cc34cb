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
import java.util.function.Predicate;
import java.util.stream.Stream;
import weft.files.PathFaults;

/** The files below a directory that can go into a project, and those that cannot. */
public record LocalTree(List<Path> files, List<Path> notRegular, List<Path> passedOver) {
  /** The private folders of version control tools, which no project wants. */
  private static final Set<String> PRIVATE = Set.of(".weft", ".git", ".hg", ".svn");

  /** What a path is to a project. */
  public enum Kind {
    FILE,
    NOT_REGULAR,
    PASSED_OVER
  }

  /** Takes each path of a tree. */
  public interface Visitor {
    void visit(Path path, Kind kind) throws IOException;
  }

  /** {@link #walk}, for a tree that is known to be small. Paths come back sorted. */
  public static LocalTree scan(Path root) throws IOException {
    LocalTree tree = new LocalTree(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    walk(
        root,
        _ -> false,
        (path, kind) -> {
          switch (kind) {
            case FILE -> tree.files.add(path);
            case NOT_REGULAR -> tree.notRegular.add(path);
            case PASSED_OVER -> tree.passedOver.add(path);
          }
        });
    Stream.of(tree.files, tree.notRegular, tree.passedOver).forEach(Collections::sort);
    return tree;
  }

  /**
   * Follows no link below {@code root}, and enters neither another workspace nor a folder that is
   * {@code unwanted}. Paths start with {@code root}. A failure names every path that cannot be
   * read.
   */
  public static void walk(Path root, Predicate<Path> unwanted, Visitor visitor) throws IOException {
    PathFaults faults = new PathFaults();
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
            if (!directory.equals(root) && (isPrivate(directory) || unwanted.test(directory))) {
              faults.attempt(() -> visitor.visit(directory, Kind.PASSED_OVER));
              return FileVisitResult.SKIP_SUBTREE;
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            faults.attempt(
                () ->
                    visitor.visit(file, attributes.isRegularFile() ? Kind.FILE : Kind.NOT_REGULAR));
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
  }

  /** Whether a folder is a version control tool's own, or a workspace. */
  public static boolean isPrivate(Path folder) {
    return PRIVATE.contains(folder.getFileName().toString())
        || Files.exists(folder.resolve(".weft/state.json"));
  }
}
