package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;
import weft.files.Durable;
import weft.files.IoErrors;
import weft.files.Trees;
import weft.scratch.Scratch;

/** Holds restored files under numbers until they are checked and synced. Then it names them. */
final class Staging implements Closeable {
  private static final HexFormat PERCENT = HexFormat.of().withPrefix("%");

  /** One sync of a whole project would hold up every other program's. */
  private static final int SYNCED_AT_ONCE = 4000;

  private final Path target;
  private final Path directory;
  private final List<String> accepted;
  private final List<Path> unsynced = new ArrayList<>();

  Staging(Path target, Scratch scratch) throws IOException {
    accepted = scratch.list(String.class);
    Durable.createDirectories(target);
    this.target = target.toRealPath();
    directory = Files.createTempDirectory(this.target, ".weft-restore-");
  }

  /** Where the next file goes. Unless it is accepted, the one after it replaces it. */
  Path next() {
    return directory.resolve(Integer.toString(accepted.size()));
  }

  void accept(String path, boolean executable) throws IOException {
    Files.setPosixFilePermissions(
        next(), PosixFilePermissions.fromString(executable ? "r-xr-xr-x" : "r--r--r--"));
    unsynced.add(next());
    accepted.add(path);
    if (unsynced.size() == SYNCED_AT_ONCE) {
      sync();
    }
  }

  private void sync() throws IOException {
    Durable.syncAllOn(directory, unsynced);
    unsynced.clear();
  }

  /** Returns how many files got their names, and passes on each that did not with the cause. */
  int commit(BiConsumer<String, String> refused) throws IOException {
    sync();
    int named = 0;
    int number = 0;
    String root = target.toUri().toString();
    Path folder = target;
    for (String path : accepted) {
      Path staged = directory.resolve(Integer.toString(number++));
      // Through a URI, since that gives a name its UTF-8 bytes in every locale.
      Path destination =
          Path.of(URI.create(root + PERCENT.formatHex(path.getBytes(UTF_8)).replace("%2f", "/")));
      try {
        if (!folder.equals(destination.getParent())) {
          folder = Files.createDirectories(requireNonNull(destination.getParent()));
        }
        Files.move(staged, destination);
        named++;
      } catch (FileSystemException e) {
        refused.accept(path, IoErrors.describe(e));
      }
    }
    close();
    Durable.syncTree(target);
    return named;
  }

  @Override
  public void close() throws IOException {
    Trees.delete(directory);
  }
}
