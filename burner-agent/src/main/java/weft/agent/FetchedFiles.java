package weft.agent;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import weft.chunks.Chunker;
import weft.disc.Archive;
import weft.files.FileRange;
import weft.files.Sha256;
import weft.files.WriteBehind;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/**
 * One volume's files in a folder, by their digests. The small ones share a file, since a million
 * files take long to make and to delete. Several threads may add to it.
 */
final class FetchedFiles implements Archive.Contents, Closeable {
  private static final int SMALL = 64 << 10;

  private final Path folder;
  private final Scratch scratch = Scratch.onDisk();
  private final ScratchMap<Place> places = scratch.map(Place.class);
  private final FileChannel shared;
  private final WriteBehind behind;

  private record Place(long offset, int size) {}

  /** It keeps the large files that are there. */
  FetchedFiles(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    shared = FileChannel.open(folder.resolve("small"), CREATE, TRUNCATE_EXISTING, READ, WRITE);
    behind = WriteBehind.ofTemporary(shared);
  }

  boolean isIn(Path other) {
    return folder.equals(other);
  }

  /** Where a file of any size can be put. */
  Path fileOf(String sha256) {
    return folder.resolve(sha256);
  }

  boolean has(String sha256) throws IOException {
    if (place(sha256) == null && !Files.exists(fileOf(sha256))) {
      return false;
    }
    try (InputStream in = open(sha256)) {
      return Sha256.copy(in, OutputStream.nullOutputStream()).equals(sha256);
    }
  }

  /** Returns the digest of what it read. */
  String add(String sha256, long size, InputStream content) throws IOException {
    if (size > SMALL) {
      try (FileChannel file = FileChannel.open(fileOf(sha256), CREATE, TRUNCATE_EXISTING, WRITE)) {
        String found = Sha256.copy(content, Channels.newOutputStream(file));
        // For the reason that WriteBehind.ofTemporary gives.
        if (size >= Chunker.LARGE) {
          file.force(false);
        }
        return found;
      }
    }
    byte[] bytes = content.readNBytes((int) size);
    synchronized (this) {
      Place place = new Place(shared.position(), bytes.length);
      Channels.newOutputStream(shared).write(bytes);
      places.put(sha256, place);
    }
    return Sha256.of(bytes);
  }

  @Override
  public InputStream open(String sha256) throws IOException {
    Place place = place(sha256);
    return place == null
        ? Files.newInputStream(fileOf(sha256))
        : new FileRange(shared, place.offset, place.size);
  }

  private synchronized @Nullable Place place(String sha256) {
    return places.get(sha256);
  }

  @Override
  public void close() throws IOException {
    try (scratch;
        shared) {
      behind.close();
    }
  }
}
