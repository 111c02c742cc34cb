package weft.history.objects;

import io.quarkus.runtime.Startup;
import io.quarkus.runtime.configuration.MemorySize;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.microprofile.config.Config;
import weft.bucket.Bucket;
import weft.files.FreeSpace;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.service.database.Database;

/**
 * The stored s-files, packs and range lists. All work on them happens in a {@link Lease}, which
 * keeps what that work wrote, or could have seen a pointer to, from being collected by this process
 * or any other.
 */
@Singleton
@Startup
public final class ObjectStore {
  private static final String FORMAT = "weft-objects 1\n";

  private static final long CACHE_BYTES = 2L << 30;

  private final Storage storage;
  private final GarbageMarks garbageMarks;
  private final ScratchSpace scratch;
  private final ObjectCache cache;
  private final Set<Lease> open = new HashSet<>();
  private long round;

  @Inject
  ObjectStore(Database database, Config config) throws IOException {
    this(
        database,
        config.getValue("weft.objects.dir", Path.class),
        config
            .getOptionalValue("weft.objects.bucket", String.class)
            .map(
                address ->
                    new Bucket(
                        address.strip(), name -> config.getOptionalValue(name, String.class))),
        config
            .getOptionalValue("weft.objects.cache", MemorySize.class)
            .map(MemorySize::asLongValue)
            .orElse(CACHE_BYTES));
  }

  /** With a bucket, the directory holds only scratch files, and up to so many bytes of packs. */
  public ObjectStore(Database database, Path directory, Optional<Bucket> bucket, long cacheBytes)
      throws IOException {
    storage = bucket.<Storage>map(BucketStorage::new).orElse(new DirectoryStorage(directory));
    garbageMarks = new GarbageMarks(database);

    claimStorage();
    report();
    scratch = new ScratchSpace(directory.resolve("scratch"), garbageMarks.user());
    cache = new ObjectCache(scratch.newName(), cacheBytes);
    sweep();
  }

  /**
   * Another database's collection would delete every object, and empty storage has lost them all.
   */
  private void claimStorage() throws IOException {
    GarbageMarks.Identity identity = garbageMarks.identity();
    String mark = FORMAT + "store " + identity.id() + "\n";
    Optional<String> found = storage.mark();
    if (found.isEmpty() && identity.marked()) {
      throw new IOException(
          storage
              + " does not hold this database's s-files; mount or name the right place, or move them by saving and loading a backup");
    } else if (found.isEmpty()) {
      storage.mark(mark);
    } else if (!found.get().equals(mark)) {
      throw new IOException(
          storage
              + (found.get().startsWith(FORMAT)
                  ? " holds the s-files of another database; name that database, or an empty place"
                  : " has a format that needs a later release of Weft"));
    }
    garbageMarks.marked();
  }

  /** Open it before reading a pointer from the database. */
  public synchronized Lease lease() {
    Lease lease = new Lease(this, storage, scratch.newName(), round);
    open.add(lease);
    return lease;
  }

  /** Tells the other processes how old this one's oldest lease is. */
  public void report() {
    long current = garbageMarks.round();
    long oldest;
    synchronized (this) {
      round = Math.max(round, current);
      oldest = open.stream().mapToLong(Lease::round).min().orElse(round);
    }
    garbageMarks.report(oldest);
  }

  /** After a purge, since a copy may hold its content. */
  public void dropCache() throws IOException {
    cache.clear();
  }

  /** For a process that ends in good order. */
  public void leave() {
    garbageMarks.forget(garbageMarks.user());
  }

  /** Whether another process has used the store lately. */
  public boolean isShared() {
    return garbageMarks.isShared();
  }

  /**
   * One round, after which what {@code named} has not named in two earlier ones is gone. Returns
   * how many that were.
   */
  public int collect(Consumer<ScratchMap<String>> named) throws IOException {
    report();
    long settled = garbageMarks.settledRound();
    int deleted = garbageMarks.deleteConfirmed(settled, storage);
    try (Scratch scratch = Scratch.onDisk()) {
      ScratchMap<String> inUse = scratch.map(String.class);
      ScratchMap<String> unused = scratch.map(String.class);
      named.accept(inUse);
      storage.list(
          name -> {
            if (Sha256.isDigest(name) && !inUse.has(name)) {
              unused.put(name, name);
            }
          });
      garbageMarks.update(settled, unused);
    }
    sweep();
    return deleted;
  }

  /** Deletes the scratch files of processes that were killed, and ends their leases. */
  public void sweep() throws IOException {
    scratch.sweep(garbageMarks::users, garbageMarks::forget);
  }

  public Optional<String> lowSpace() throws IOException {
    return FreeSpace.spare(scratch.root()) >= 0
        ? Optional.empty()
        : Optional.of(
            scratch.root().toAbsolutePath().getParent()
                + " has only "
                + (Files.getFileStore(scratch.root()).getUsableSpace() >> 20)
                + " MiB free");
  }

  /** What an operator should mend. */
  public Optional<String> fault() {
    try {
      return storage.mark().isEmpty()
          ? Optional.of(storage + " has lost its s-files; mount it again")
          : lowSpace().map(cause -> cause + "; make room");
    } catch (IOException e) {
      return Optional.of("its s-files cannot be reached: " + IoErrors.describe(e));
    }
  }

  FileChannel open(String sha256) throws IOException {
    return storage.open(sha256, cache);
  }

  long freeBytes() throws IOException {
    return Files.getFileStore(scratch.root()).getUsableSpace();
  }

  void willWrite(Set<String> digests) {
    garbageMarks.clear(digests);
  }

  synchronized void closed(Lease lease) {
    open.remove(lease);
  }
}
