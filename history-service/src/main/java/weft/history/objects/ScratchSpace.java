package weft.history.objects;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.Trees;

/**
 * One process's folder for files in progress. The process holds a lock beside it, so that what a
 * killed one left is known at once.
 */
final class ScratchSpace {
  private static final String LOCK = ".lock";

  /**
   * Closing any channel to a file ends all of a process's locks on it, so its own are never opened
   * again.
   */
  private static final Map<String, FileChannel> HELD = new ConcurrentHashMap<>();

  private final Path root;
  private final Path folder;

  ScratchSpace(Path root, String user) throws IOException {
    this.root = root;
    folder = root.resolve(user);
    Durable.createDirectories(root);
    FileChannel lock =
        FileChannel.open(
            root.resolve(user + LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    HELD.put(user, lock);
    lock.lock();
    // Only now, so that a folder whose lock is free has no owner.
    Files.createDirectories(folder);
  }

  Path root() {
    return root;
  }

  Path newName() {
    return folder.resolve(UUID.randomUUID().toString());
  }

  /**
   * Deletes the folders of processes that have ended.
   *
   * @param users asked after the listing, for the processes that may be alive. It decides for a
   *     folder with no lock
   * @param ended is told of each
   */
  void sweep(Supplier<Set<String>> users, Consumer<String> ended) throws IOException {
    List<Path> folders;
    try (Stream<Path> all = Files.list(root)) {
      folders = all.filter(Files::isDirectory).toList();
    }
    Set<String> known = users.get();
    for (Path other : folders) {
      String user = other.getFileName().toString();
      if (!HELD.containsKey(user) && hasEnded(user, known)) {
        ended.accept(user);
        Trees.delete(other);
        Files.deleteIfExists(root.resolve(user + LOCK));
      }
    }
  }

  private boolean hasEnded(String user, Set<String> known) throws IOException {
    try (FileChannel lock = FileChannel.open(root.resolve(user + LOCK), StandardOpenOption.WRITE)) {
      return lock.tryLock() != null;
    } catch (NoSuchFileException _) {
      return !known.contains(user);
    }
  }
}
