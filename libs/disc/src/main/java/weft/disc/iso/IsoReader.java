package weft.disc.iso;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static weft.disc.iso.Iso.SECTOR;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import weft.disc.parity.SectorSource;
import weft.files.BlockInputStream;
import weft.files.IoErrors;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** Reads the Rock Ridge tree of one of our images, which may be damaged or forged. */
public final class IsoReader {
  private static final int SECTORS_PER_READ = 128;
  private static final int SECTORS_PER_STEP = 36;
  private static final long MOST_SECTORS = 2 * Iso.MAX_BYTES_OF_ALL_FILES / SECTOR;
  private static final int MAX_LOST_SECTORS_PER_DIRECTORY = 64;

  private final SectorSource source;
  private final ScratchMap<DirectoryRecord> byPath;
  private final List<String> paths;
  private final Map<String, Damage> damage = new LinkedHashMap<>();
  private final BitSet usedSectors = new BitSet();
  private final Queue<Directory> waiting = new ArrayDeque<>();
  private final ByteBuffer volume;
  private long entries;
  private int directories;
  private long pathBytes;

  /** {@code prefix} is empty for the root, and otherwise ends in a slash. */
  private record Directory(String prefix, long sector, long size) {}

  /** Reads every directory. Throws only if there is no tree to start on, or it has no end. */
  public IsoReader(SectorSource source, Scratch scratch) throws IOException {
    this(source, scratch, true);
  }

  /** Without {@code deep}, it reads only the root directory. */
  public IsoReader(SectorSource source, Scratch scratch, boolean deep) throws IOException {
    byPath = scratch.map(DirectoryRecord.class);
    paths = scratch.list(String.class);
    this.source = source;
    volume = ByteBuffer.wrap(read(Iso.FIRST_DESCRIPTOR, 1));
    if (volume.get(0) != 1 || !volume.slice(1, 5).equals(US_ASCII.encode(Iso.MAGIC))) {
      throw new Unreadable("it has no ISO 9660 volume descriptor");
    }
    Directory root = new Directory("", Iso.both32(volume, 158), Iso.both32(volume, 166));
    claim(root.sector(), root.size());
    list(root);
    while (deep && !waiting.isEmpty()) {
      list(waiting.remove());
    }
  }

  /** As the volume descriptor has it. */
  public long volumeSectors() throws Unreadable {
    return Iso.both32(volume, 80);
  }

  /** Up to the end of the last file or directory. */
  public long sectors() {
    return usedSectors.length();
  }

  /** The regular files' paths, in the order of their directories. */
  public List<String> paths() {
    return paths;
  }

  /** Null unless there is a regular file at that path. */
  public @Nullable DirectoryRecord file(String path) {
    DirectoryRecord found = byPath.get(path);
    return found == null || found.isDirectory() || found.isSymbolicLink() ? null : found;
  }

  public boolean has(String path) {
    return file(path) != null;
  }

  /** The directories that could not be read in full. */
  public List<Damage> damage() {
    return List.copyOf(damage.values());
  }

  /** Throws {@link Unreadable} for the disc's faults, and passes on those of {@code out}. */
  public void copy(DirectoryRecord file, OutputStream out) throws IOException {
    for (long done = 0; done < file.size(); done += SECTORS_PER_READ * SECTOR) {
      int length = (int) Math.min(SECTORS_PER_READ * SECTOR, file.size() - done);
      out.write(read(file.sector() + done / SECTOR, (int) Iso.sectorsFor(length)), 0, length);
    }
  }

  /** It reads only as far as it is read. */
  public InputStream open(DirectoryRecord file) {
    return new BlockInputStream() {
      private long done;
      private ByteBuffer ahead = ByteBuffer.allocate(0);

      @Override
      public int read(byte[] bytes, int from, int length) throws IOException {
        if (!ahead.hasRemaining()) {
          int size = (int) Math.min(SECTORS_PER_STEP * SECTOR, file.size() - done);
          if (size == 0) {
            return -1;
          }
          ahead =
              ByteBuffer.wrap(
                  IsoReader.this.read(file.sector() + done / SECTOR, (int) Iso.sectorsFor(size)),
                  0,
                  size);
          done += size;
        }
        int count = Math.min(length, ahead.remaining());
        ahead.get(bytes, from, count);
        return count;
      }
    };
  }

  public byte[] read(long first, int count) throws IOException {
    try {
      return source.read(first, count);
    } catch (IOException e) {
      if (e instanceof InterruptedIOException || Thread.currentThread().isInterrupted()) {
        throw e;
      }
      throw new Unreadable(IoErrors.describe(e), e);
    }
  }

  private void list(Directory directory) throws IOException {

    int lost = 0;
    long sectors = Iso.sectorsFor(directory.size());
    for (long i = 0; i < sectors && lost < MAX_LOST_SECTORS_PER_DIRECTORY; i++) {
      try {
        listSector(directory, ByteBuffer.wrap(read(directory.sector() + i, 1)));
      } catch (Unreadable e) {
        note(directory, e);
        lost++;
      }
    }
  }

  private void listSector(Directory directory, ByteBuffer sector) throws IOException {
    int at = 0;
    do {
      int length = Byte.toUnsignedInt(sector.get(at));
      if (length < 34 || at + length > SECTOR) {
        throw DirectoryRecord.damaged();
      }
      ByteBuffer record = sector.slice(at, length);
      try {
        if (!DirectoryRecord.isLink(record)) {
          add(directory, DirectoryRecord.parse(record, this::read));
        }
      } catch (Unreadable e) {
        note(directory, e);
      }
      at += length;
    } while (at < SECTOR && sector.get(at) != 0);
  }

  private void add(Directory parent, DirectoryRecord entry) throws IOException {
    String path = parent.prefix() + entry.name();
    int length = path.getBytes(UTF_8).length;
    entries++;
    pathBytes += length;
    directories += entry.isDirectory() ? 1 : 0;
    if (entries > Iso.MAX_FILES + Iso.MAX_DIRECTORIES
        || directories > Iso.MAX_DIRECTORIES
        || pathBytes > Iso.MAX_BYTES_OF_ALL_PATHS) {
      throw new IOException("the disc lists more files than a Weft archive can hold");
    }
    DirectoryRecord earlier = byPath.get(path);
    if (length > Iso.MAX_PATH_BYTES
        || (earlier != null && (earlier.isDirectory() || !earlier.continues()))) {
      throw DirectoryRecord.damaged();
    }
    claim(entry.sector(), entry.size());
    byPath.put(path, earlier == null ? entry : earlier.joinedWith(entry));
    if (entry.isDirectory()) {
      waiting.add(new Directory(path + "/", entry.sector(), entry.size()));
    } else if (earlier == null && !entry.isSymbolicLink()) {
      paths.add(path);
    }
  }

  /** No sector has two owners, so there is no loop, and no more comes out than the disc holds. */
  private void claim(long first, long bytes) throws Unreadable {
    if (bytes == 0) {
      return;
    }
    long end = first + Iso.sectorsFor(bytes);
    if (end > MOST_SECTORS) {
      throw DirectoryRecord.damaged();
    }
    if (!usedSectors.get((int) first, (int) end).isEmpty()) {
      throw new Unreadable("a directory entry points into another file or directory");
    }
    usedSectors.set((int) first, (int) end);
  }

  private void note(Directory directory, Unreadable fault) {
    String path = directory.prefix().isEmpty() ? "/" : directory.prefix();
    damage.putIfAbsent(path, new Damage(path, IoErrors.describe(fault)));
  }
}
