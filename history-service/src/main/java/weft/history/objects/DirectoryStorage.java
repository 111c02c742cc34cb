package weft.history.objects;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.ReadAhead;

/** Objects as files, in 256 folders. */
record DirectoryStorage(Path root) implements Storage {
  @Override
  public void put(Map<String, Path> filesBySha256) throws IOException {
    // Only a file's own sync is sure to report that file's failed write.
    Durable.syncAll(filesBySha256.values());
    // Replacing a file looks it up, as when a project is imported a second time.
    readAhead(List.copyOf(filesBySha256.keySet()), root);
    Set<Path> directories = new HashSet<>();
    for (Map.Entry<String, Path> object : filesBySha256.entrySet()) {
      Path target = fileOf(object.getKey());
      Files.move(object.getValue(), target, StandardCopyOption.ATOMIC_MOVE);
      directories.add(target.getParent());
    }
    Durable.syncAll(directories);
  }

  @Override
  public Path file(String sha256, Path scratch) {
    return fileOf(sha256);
  }

  @Override
  public void readAhead(List<String> digests, Path scratch) throws IOException {
    ReadAhead.of(digests.stream().map(this::fileOf).toList());
  }

  @Override
  public FileChannel open(String sha256, ObjectCache cache) throws IOException {
    return FileChannel.open(fileOf(sha256));
  }

  @Override
  public void list(Consumer<String> taker) throws IOException {
    for (Path folder : folders()) {
      try (Stream<Path> files = Files.list(folder)) {
        files.forEach(file -> taker.accept(file.getFileName().toString()));
      }
    }
  }

  @Override
  public void delete(String sha256) throws IOException {
    Files.deleteIfExists(fileOf(sha256));
  }

  @Override
  public Optional<String> mark() throws IOException {
    return Files.exists(root.resolve("format"))
        ? Optional.of(Files.readString(root.resolve("format"), ISO_8859_1))
        : Optional.empty();
  }

  /** The mark comes last, so a directory that has one is complete. */
  @Override
  public void mark(String text) throws IOException {
    Durable.createDirectories(root.resolve("sha256"));
    for (Path folder : folders()) {
      Files.createDirectories(folder);
    }
    Durable.sync(root.resolve("sha256"));
    Durable.replace(root.resolve("format"), text.getBytes(ISO_8859_1));
  }

  @Override
  public String toString() {
    return root.toString();
  }

  private List<Path> folders() {
    return IntStream.range(0, 256)
        .mapToObj(
            prefix -> root.resolve("sha256").resolve(HexFormat.of().toHexDigits((byte) prefix)))
        .toList();
  }

  private Path fileOf(String sha256) {
    return root.resolve("sha256").resolve(sha256.substring(0, 2)).resolve(sha256);
  }
}
