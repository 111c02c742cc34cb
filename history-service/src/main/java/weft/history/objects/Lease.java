package weft.history.objects;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import weft.files.Durable;
import weft.files.Sha256;
import weft.files.Trees;

/** One request's use of the {@link ObjectStore}, with scratch space that goes when it closes. */
public final class Lease implements Closeable {
  private final ObjectStore store;
  private final Path scratch;
  private final Map<String, Path> staged = new ConcurrentHashMap<>();
  private final Set<String> written = new HashSet<>();
  private final AtomicLong scratchFiles = new AtomicLong();

  Lease(ObjectStore store, Path scratch) {
    this.store = store;
    this.scratch = scratch;
  }

  /** A name for a new file, on the store's file system. */
  public Path newScratchFile() throws IOException {
    if (!Files.isDirectory(scratch)) {
      Files.createDirectories(scratch);
    }
    return scratch.resolve(Long.toString(scratchFiles.incrementAndGet()));
  }

  /** Marks a finished scratch file to become an object at the next {@link #publish}. */
  public StoredObject stage(Path scratchFile) throws IOException {
    StoredObject object = new StoredObject(Sha256.of(scratchFile), Files.size(scratchFile));
    staged.put(object.sha256(), scratchFile);
    return object;
  }

  /** Makes the staged objects durable. Only then may the database point to them. */
  public void publish() throws IOException {
    Durable.syncAll(staged.values());
    Set<Path> directories = new HashSet<>();
    for (Map.Entry<String, Path> object : staged.entrySet()) {
      store.willWrite(this, object.getKey());
      Path target = store.fileOf(object.getKey());
      Files.move(object.getValue(), target, StandardCopyOption.ATOMIC_MOVE);
      directories.add(target.getParent());
    }
    Durable.syncAll(directories);
    staged.clear();
  }

  /** The object as a file to read, unchecked: the caller checks what it gets from it. */
  public Path file(String sha256) {
    return store.fileOf(sha256);
  }

  /** The object as a file to read, after checking every byte of it. */
  public Path checkedFile(String sha256) throws IOException {
    Path file = file(sha256);
    if (!Sha256.of(file).equals(sha256)) {
      throw new IOException("the stored file " + file + " no longer matches its SHA-256");
    }
    return file;
  }

  /** Guarded by the store. */
  Set<String> written() {
    return written;
  }

  @Override
  public void close() throws IOException {
    store.closed(this);
    Trees.delete(scratch);
  }
}
