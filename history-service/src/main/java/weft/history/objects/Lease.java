package weft.history.objects;

import static java.nio.file.StandardOpenOption.READ;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import weft.chunks.ChunkException;
import weft.chunks.Chunker;
import weft.chunks.LargeContent;
import weft.chunks.RangeList;
import weft.files.DirectIo;
import weft.files.ReadAhead;
import weft.files.Sha256;
import weft.files.Trees;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.service.database.Batches;

/** One request's use of the {@link ObjectStore}, with scratch space that goes when it closes. */
public final class Lease implements Closeable {
  private static final long KEPT_FREE = 256 << 20;

  /** Most requests need no more scratch files, and a folder costs as much as several. */
  private static final int WITHOUT_FOLDER = 8;

  private final ObjectStore store;
  private final Storage storage;
  private final Path scratch;
  private final long round;
  private final Map<String, Path> staged = new ConcurrentHashMap<>();
  private final AtomicLong scratchFiles = new AtomicLong();
  private volatile boolean hasFolder;

  Lease(ObjectStore store, Storage storage, Path scratch, long round) {
    this.store = store;
    this.storage = storage;
    this.scratch = scratch;
    this.round = round;
  }

  /** A name for a new file, on the store's file system. */
  public Path newScratchFile() throws IOException {
    long number = scratchFiles.incrementAndGet();
    if (number <= WITHOUT_FOLDER) {
      return besideFolder(number);
    }
    if (!hasFolder) {
      Files.createDirectories(scratch);
      hasFolder = true;
    }
    return scratch.resolve(Long.toString(number));
  }

  /** Whether the next scratch file is still one of the few that need no folder. */
  public boolean needsNoFolder() {
    return scratchFiles.get() < WITHOUT_FOLDER;
  }

  private Path besideFolder(long number) {
    return Path.of(scratch + "-" + number);
  }

  /** Marks a finished scratch file to become an object at the next {@link #publish}. */
  public StoredObject stage(Path scratchFile) throws IOException {
    return stage(scratchFile, Sha256.of(scratchFile));
  }

  /** For a file whose digest was taken as it was written. */
  public StoredObject stage(Path scratchFile, String sha256) throws IOException {
    StoredObject object = new StoredObject(sha256, Files.size(scratchFile));
    Path same = staged.put(object.sha256(), scratchFile);
    if (same != null && !same.equals(scratchFile)) {
      Files.delete(same);
    }
    return object;
  }

  /** Like {@link #stage}, for work on very many files: it publishes them a batch at a time. */
  public StoredObject store(Path scratchFile) throws IOException {
    StoredObject object = stage(scratchFile);
    if (staged.size() >= Batches.ROWS) {
      publish();
    }
    return object;
  }

  /** Makes the staged objects durable. Only then may the database point to them. */
  public void publish() throws IOException {
    store.willWrite(staged.keySet());
    storage.put(staged);
    staged.clear();
  }

  /** The object as a file to read, unchecked: the caller checks what it gets from it. */
  public Path file(String sha256) throws IOException {
    if (!Sha256.isDigest(sha256)) {
      throw Problem.Kind.INVALID.because("an object's name is 64 lower-case hex digits");
    }
    return storage.file(sha256, scratch);
  }

  /** For up to some thousand objects that are about to be read in turn. */
  public void readAhead(Stream<StoredObject> objects) throws IOException {
    storage.readAhead(
        objects
            .filter(object -> object.size() <= ReadAhead.SMALL)
            .map(StoredObject::sha256)
            .toList(),
        scratch);
  }

  /** A pack, unchecked. With a bucket it may come from the local cache. */
  public FileChannel openPack(String sha256) throws IOException {
    return store.open(sha256);
  }

  /** The same for {@link DirectIo}, so that what is read back comes from the disk. */
  public FileChannel openPackDirectly(String sha256) throws IOException {
    return storage instanceof DirectoryStorage
        ? DirectIo.open(file(sha256), READ)
        : openPack(sha256);
  }

  public RangeList openRangeList(String sha256) throws IOException {
    try {
      return new RangeList(Channels.newInputStream(store.open(sha256)));
    } catch (NoSuchFileException _) {
      throw new ChunkException("its range list " + sha256 + " is missing");
    }
  }

  /** The content with that digest, which is checked at its end. */
  public InputStream openLarge(String sha256, String rangeList) throws IOException {
    return new LargeContent(sha256, openRangeList(rangeList), this::openPack);
  }

  /** Refuses work on a large file that would leave no room for the database and small check-ins. */
  public void requireRoom(String what, long bytes) throws IOException {
    if (bytes >= Chunker.LARGE && bytes > store.freeBytes() - KEPT_FREE) {
      throw Problem.Kind.UNAVAILABLE.because(
          "the server's disk has no room for " + what, ServerReason.STORAGE_FAULT);
    }
  }

  /** The object as a file to read, after checking every byte of it. */
  public Path checkedFile(String sha256) throws IOException {
    Path file = file(sha256);
    if (!Sha256.of(file).equals(sha256)) {
      throw new IOException("the stored file " + file + " no longer matches its SHA-256");
    }
    return file;
  }

  /**
   * False if the object is gone, cannot be read or has changed. An outage of the storage throws.
   */
  public boolean isSound(String sha256) {
    try {
      checkedFile(sha256);
      return true;
    } catch (IOException _) {
      return false;
    }
  }

  /** Frees the room of any local copy, for work that reads very many. */
  public void doneWith(String sha256) throws IOException {
    Files.deleteIfExists(scratch.resolve(sha256));
  }

  /** Whether each object costs a request, so that {@link #readAhead} always pays. */
  public boolean isRemote() {
    return storage instanceof BucketStorage;
  }

  /** A round of collection that was over when this lease began. */
  long round() {
    return round;
  }

  @Override
  public void close() throws IOException {
    store.closed(this);
    for (long number = Math.min(scratchFiles.get(), WITHOUT_FOLDER); number > 0; number--) {
      Trees.delete(besideFolder(number));
    }
    Trees.delete(scratch);
  }
}
