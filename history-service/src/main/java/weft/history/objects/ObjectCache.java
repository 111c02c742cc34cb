package weft.history.objects;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import weft.files.Sha256;
import weft.files.Trees;

/** Local copies of a bucket's objects, up to so many bytes. The least lately used goes first. */
final class ObjectCache {
  private final Path folder;
  private final long mostBytes;

  /** The copies' sizes, the oldest use first. */
  private final LinkedHashMap<String, Long> sizes = new LinkedHashMap<>();

  private long bytes;

  /** Fetches the object into a folder. The result does not exist if the object does not. */
  interface Fetch {
    Path into(Path scratch) throws IOException;
  }

  ObjectCache(Path folder, long mostBytes) {
    this.folder = folder;
    this.mostBytes = mostBytes;
  }

  /** The channel stays good if its copy is dropped. A damaged object is given, but not kept. */
  FileChannel open(String sha256, Fetch fetch) throws IOException {
    synchronized (this) {
      Long size = sizes.get(sha256);
      if (size != null) {
        sizes.putLast(sha256, size);
        return FileChannel.open(folder.resolve(sha256));
      }
    }
    Path scratch = folder.resolve(UUID.randomUUID().toString());
    try {
      Path file = fetch.into(scratch);
      boolean sound = Sha256.of(file).equals(sha256);
      return sound ? keep(sha256, file) : FileChannel.open(file);
    } finally {
      Trees.delete(scratch);
    }
  }

  synchronized void clear() throws IOException {
    while (!sizes.isEmpty()) {
      Files.deleteIfExists(folder.resolve(sizes.pollFirstEntry().getKey()));
    }
    bytes = 0;
  }

  private synchronized FileChannel keep(String sha256, Path file) throws IOException {
    long size = Files.size(file);
    if (size > mostBytes || sizes.containsKey(sha256)) {
      return FileChannel.open(file);
    }
    while (bytes + size > mostBytes) {
      Map.Entry<String, Long> oldest = sizes.pollFirstEntry();
      bytes -= oldest.getValue();
      Files.delete(folder.resolve(oldest.getKey()));
    }
    Files.move(file, folder.resolve(sha256));
    sizes.putLast(sha256, size);
    bytes += size;
    return FileChannel.open(folder.resolve(sha256));
  }
}
