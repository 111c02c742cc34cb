package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import weft.disc.iso.Unreadable;
import weft.files.Sha256;

/**
 * Files that were copied from one volume into a folder. Each is named by the digest of its path,
 * and has its name only once it is whole.
 */
record CopiedFiles(Path folder) implements VolumeFiles {
  private Path fileOf(String path) {
    return folder.resolve(Sha256.of(path.getBytes(UTF_8)));
  }

  /** Writes a file, and says whether it is executable. */
  interface Source {
    boolean writeTo(OutputStream out) throws IOException;
  }

  /** It syncs nothing. */
  void add(String path, Source source) throws IOException {
    Path draft = Files.createDirectories(folder).resolve("draft");
    Files.deleteIfExists(draft);
    boolean executable;
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
      executable = source.writeTo(out);
    }
    Files.setPosixFilePermissions(
        draft, PosixFilePermissions.fromString(executable ? "r-x------" : "r--------"));
    Files.move(draft, fileOf(path), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public boolean has(String path) {
    return Files.exists(fileOf(path));
  }

  /** Only SHA256SUMS knows them. */
  @Override
  public Iterable<String> paths() {
    return List.of();
  }

  @Override
  public boolean copy(String path, OutputStream out) throws IOException {
    Path file = local(path).orElseThrow(() -> new Unreadable("it could not be read from its disc"));
    Files.copy(file, out);
    return Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_EXECUTE);
  }

  @Override
  public void salvage(String path, long limit, OutputStream text) throws IOException {
    if (has(path) && Files.size(fileOf(path)) <= limit) {
      copy(path, text);
    } else {
      text.write(0);
    }
  }

  @Override
  public Optional<Path> local(String path) {
    return Optional.of(fileOf(path)).filter(Files::exists);
  }
}
