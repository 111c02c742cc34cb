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
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import weft.files.Durable;
import weft.files.IoErrors;
import weft.files.Trees;

/** Holds restored files under numbers until they are checked and synced. Then it names them. */
final class Staging implements Closeable {
  private static final HexFormat PERCENT = HexFormat.of().withPrefix("%");

  private final Path target;
  private final Path directory;
  private final Map<Path, String> accepted = new LinkedHashMap<>();

  Staging(Path target) throws IOException {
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
    accepted.put(next(), path);
  }

  /** Returns how many files got their names, and passes on each that did not with the cause. */
  int commit(BiConsumer<String, String> refused) throws IOException {
    Durable.syncAll(accepted.keySet());
    int named = 0;
    for (Map.Entry<Path, String> file : accepted.entrySet()) {
      Path destination = resolve(file.getValue());
      try {
        Files.createDirectories(requireNonNull(destination.getParent()));
        Files.move(file.getKey(), destination);
        named++;
      } catch (FileSystemException e) {
        refused.accept(file.getValue(), IoErrors.describe(e));
      }
    }
    close();
    Durable.syncTree(target);
    return named;
  }

  /** Goes through a URI, since that gives a name its UTF-8 bytes in every locale. */
  private Path resolve(String path) {
    String escaped = PERCENT.formatHex(path.getBytes(UTF_8)).replace("%2f", "/");
    return Path.of(URI.create(target.toUri() + escaped));
  }

  @Override
  public void close() throws IOException {
    Trees.delete(directory);
  }
}
