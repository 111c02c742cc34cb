package weft.history.large;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import weft.chunks.ChunkDigest;
import weft.chunks.ChunkException;
import weft.chunks.ChunkSender;
import weft.chunks.Chunker;
import weft.chunks.DeltaPacker;
import weft.chunks.LargeContent;
import weft.chunks.Meter;
import weft.chunks.PackIndex;
import weft.chunks.PackReader;
import weft.chunks.Packs;
import weft.chunks.RangeList;
import weft.chunks.RangeListWriter;
import weft.chunks.Scan;
import weft.files.FileRange;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.Contents;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.sccs.Fingerprint;
import weft.sccs.diff.Text;
import weft.scratch.Sequences;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/**
 * Adds large contents to one project, within one lease. It keeps none that it has not read back.
 */
public final class LargeStore {
  /** What a file's list of chunks takes, with the set that finds the repeated ones. */
  private static final int BYTES_FOR_EACH_OF_MEMORY = 400;

  /**
   * Making deltas reads all of the earlier content, which a smaller share of new chunks does not
   * repay.
   */
  private static final int LEAST_SHARE_FOR_DELTAS = 64;

  private static final long LARGEST_FOR_DELTAS = 2L << 30;
  private static final long MEMORY_FOR_DELTAS = 32 << 20;
  private static final String RECEIVED = "as it was sent";

  private final ChunkTables tables;
  private final Lease lease;
  private final Packs packs;

  public LargeStore(Database database, ProjectName project, Lease lease) {
    tables = new ChunkTables(database, project);
    this.lease = lease;
    packs = tables.packs(lease);
  }

  /** Whether a content is one that is stored in chunks. */
  public static boolean takes(Path content) throws IOException {
    return Files.size(content) >= Chunker.LARGE && !Text.isText(content);
  }

  List<Integer> missing(List<ChunkDigest> digests) {
    Set<ChunkDigest> found = new HashSet<>();
    Sequences.windows(digests, ChunkTables.PER_QUERY)
        .forEach(some -> found.addAll(tables.find(some).keySet()));
    return IntStream.range(0, digests.size())
        .filter(n -> !found.contains(digests.get(n)))
        .boxed()
        .toList();
  }

  /** Checks every chunk. Throws {@link ChunkException} for a pack that is not sound. */
  void addPack(InputStream pack) throws IOException {
    Path file = lease.newScratchFile();
    try (OutputStream out = Files.newOutputStream(file)) {
      if (IOUtils.copyLarge(pack, out, 0, PackIndex.MOST_PACK_BYTES + 1L, new byte[64 << 10])
          > PackIndex.MOST_PACK_BYTES) {
        throw Problem.Kind.TOO_LARGE.because(
            "the pack is over 32 MiB", "put fewer chunks into each");
      }
    }
    lease.requireRoom("more chunks", Files.size(file));
    // A base would let a client read the chunks that it names.
    try (FileChannel channel = FileChannel.open(file)) {
      if (!PackIndex.read(channel).base().isEmpty()) {
        throw new ChunkException("it has a base, which only the server gives a pack");
      }
    }
    addPack(file);
  }

  private void addPack(Path file) throws IOException {
    PackIndex index;
    try (PackReader reader =
        new PackReader(
            name -> name.equals(RECEIVED) ? FileChannel.open(file) : lease.openPack(name))) {
      index = reader.check(RECEIVED);
    }
    tables.addPack(publish(file), index);
  }

  /** For a damaged pack, so that the next check-in sends its chunks again. */
  public void forgetChunksOf(String pack) {
    tables.forgetChunksOf(pack);
  }

  /** For a pack that an import has stored, after its base. */
  public void addPack(StoredObject pack) throws IOException {
    try (PackReader reader = new PackReader(lease::openPack)) {
      tables.addPack(pack, reader.check(pack.sha256()));
    }
  }

  /**
   * Returns its range list. Empty if the project lacks one of the chunks, or has just found it
   * damaged. Throws {@link ChunkException} if they are not that content's.
   *
   * @param digests a file of its chunks' digests
   * @param like the SHA-256 of an earlier content that it may resemble
   */
  Optional<String> assemble(Fingerprint content, Path digests, @Nullable String like)
      throws IOException {
    Path file = lease.newScratchFile();
    Optional<SortedSet<String>> named = list(content, digests, file);
    if (named.isPresent()
        && like != null
        && content.size() <= LARGEST_FOR_DELTAS
        && makeDeltas(named.get(), like)) {
      RequestMemory.endStep();
      RequestMemory.use(RequestMemory.SLOW_QUERY);
      named = list(content, digests, file);
    }
    if (named.isEmpty()) {
      return Optional.empty();
    }
    SortedSet<String> needed;
    try {
      readBack(content, RangeList.open(file));
      needed = withBases(named.get());
    } catch (ChunkException e) {
      if (forgetDamaged(named.get())) {
        return Optional.empty();
      }
      throw e;
    }
    StoredObject list = publish(file);
    return tables.addContent(content.sha256(), list, needed)
        ? Optional.of(list.sha256())
        : Optional.empty();
  }

  /** Writes the range list, and returns the packs that it names. Empty if a chunk is missing. */
  private Optional<SortedSet<String>> list(Fingerprint content, Path digests, Path file)
      throws IOException {
    SortedSet<String> named = new TreeSet<>();
    if (Files.size(digests) > ChunkDigest.BYTES * Math.ceilDiv(content.size(), Chunker.SMALLEST)) {
      throw new ChunkException("it has more than one chunk for each 16 KiB");
    }
    try (InputStream in = Files.newInputStream(digests);
        RangeListWriter list =
            new RangeListWriter(Files.newOutputStream(file), content.sha256(), content.size())) {
      for (List<ChunkDigest> some = ChunkDigest.readSome(in, ChunkTables.PER_QUERY);
          !some.isEmpty();
          some = ChunkDigest.readSome(in, ChunkTables.PER_QUERY)) {
        Map<ChunkDigest, ChunkTables.Place> places = tables.find(some);
        for (ChunkDigest digest : some) {
          ChunkTables.Place place = places.get(digest);
          if (place == null) {
            return Optional.empty();
          }
          list.add(place.pack(), place.start(), place.length());
          named.add(place.pack());
        }
      }
    }
    return Optional.of(named);
  }

  /** Replaces those of the packs that are new with smaller ones. Returns whether it has tried. */
  private boolean makeDeltas(Set<String> named, String like) throws IOException {
    Optional<String> list = new Contents(tables.database()).rangeListOf(tables.project(), like);
    if (list.isEmpty()) {
      return false;
    }
    List<ChunkTables.Unused> fresh =
        named.stream().flatMap(pack -> tables.ifUnused(pack).stream()).toList();
    try (RangeList earlier = lease.openRangeList(list.get())) {
      long unpacked = 0;
      for (ChunkTables.Unused pack : fresh) {
        unpacked +=
            packs.index(pack.sha256()).frames().stream()
                .mapToLong(frame -> frame.chunk().size())
                .sum();
      }
      if (earlier.size() > LARGEST_FOR_DELTAS
          || unpacked < earlier.size() / LEAST_SHARE_FOR_DELTAS) {
        return false;
      }
      RequestMemory.use(RequestMemory.SLOW_QUERY + Math.min(earlier.size() / 8, MEMORY_FOR_DELTAS));
      try (DeltaPacker packer = new DeltaPacker(earlier, packs)) {
        for (ChunkTables.Unused pack : fresh) {
          if (packs.index(pack.sha256()).base().isEmpty()
              && packer.repack(
                  pack.sha256(),
                  smaller -> addPack(Files.write(lease.newScratchFile(), smaller)))) {
            tables.drop(pack);
          }
        }
      }
    } catch (ChunkException | NoSuchFileException _) {
      // The earlier content is damaged, or another upload has been here. The chunks stay whole.
    }
    return true;
  }

  /** Empty unless the project has that content, which was read back when it came. */
  public Optional<String> rangeListOf(Fingerprint content) throws IOException {
    Optional<String> list =
        new Contents(tables.database()).rangeListOf(tables.project(), content.sha256());
    if (list.isEmpty()) {
      return list;
    }
    try (RangeList ranges = lease.openRangeList(list.get())) {
      return ranges.size() == content.size() ? list : Optional.empty();
    }
  }

  /** For a range list that an import has stored, after its packs. */
  public void addContent(Fingerprint content, StoredObject list, SortedSet<String> named)
      throws IOException {
    readBack(content, lease.openRangeList(list.sha256()));
    if (!tables.addContent(content.sha256(), list, withBases(named))) {
      throw new ChunkException("one of its packs has expired");
    }
  }

  /** Cuts a file that it {@link #takes} into chunks, and returns its range list. */
  public String add(Path file, @Nullable String like) throws IOException {
    long size = Files.size(file);
    // Several packs are made at once, and each is copied once.
    RequestMemory.use(
        RequestMemory.SLOW_QUERY
            + size / BYTES_FOR_EACH_OF_MEMORY
            + Math.min(size / 6, 2L * PackIndex.MOST_PACK_BYTES));
    List<String> rangeList = new ArrayList<>();
    try (FileChannel channel = FileChannel.open(file)) {
      ChunkSender.send(
          channel,
          Scan.of(new FileRange(channel, 0, size)),
          new ChunkSender.Store() {
            @Override
            public List<Integer> missing(List<ChunkDigest> digests) {
              return LargeStore.this.missing(digests);
            }

            @Override
            public void add(byte[] pack) throws IOException {
              addPack(new ByteArrayInputStream(pack));
            }

            @Override
            public boolean assemble(Scan scan) throws IOException {
              LargeStore.this
                  .assemble(
                      new Fingerprint(scan.sha256(), size),
                      Files.write(lease.newScratchFile(), scan.digests()),
                      like)
                  .ifPresent(rangeList::add);
              return !rangeList.isEmpty();
            }
          },
          new Meter());
    }
    RequestMemory.endStep();
    return rangeList.getFirst();
  }

  /** It takes the indexes from the packs themselves, as a restore would. */
  private void readBack(Fingerprint content, RangeList list) throws IOException {
    Text.Detector text = new Text.Detector();
    try (list) {
      if (list.size() != content.size() || content.size() > Limits.FILE_BYTES) {
        throw new ChunkException("its range list gives another size, or one over 64 GiB");
      }
      LargeContent.check(content.sha256(), list, lease::openPack, text);
    }
    if (text.isText() || content.size() < Chunker.LARGE) {
      throw new ChunkException("it is text or under 1 MiB, and so belongs in an s-file");
    }
  }

  /** Throws {@link ChunkException} if the project no longer has one of them. */
  private SortedSet<String> withBases(Set<String> named) throws IOException {
    SortedSet<String> needed = new TreeSet<>(named);
    try (PackReader reader = new PackReader(packs)) {
      for (String pack : named) {
        needed.addAll(reader.index(pack).basePacks());
      }
      for (String pack : needed) {
        var _ = reader.index(pack);
      }
    }
    return needed;
  }

  /** Returns whether any was damaged or gone, or had such a base. */
  private boolean forgetDamaged(Set<String> named) throws IOException {
    boolean any = false;
    for (String pack : named) {
      if (!isSoundWithBase(pack)) {
        tables.forgetChunksOf(pack);
        any = true;
      }
    }
    return any;
  }

  private boolean isSoundWithBase(String pack) throws IOException {
    try {
      for (String each : withBases(Set.of(pack))) {
        boolean sound = lease.isSound(each);
        lease.doneWith(each);
        if (!sound) {
          return false;
        }
      }
      return true;
    } catch (ChunkException _) {
      return false;
    }
  }

  private synchronized StoredObject publish(Path file) throws IOException {
    StoredObject object = lease.stage(file);
    lease.publish();
    return object;
  }
}
