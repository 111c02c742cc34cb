package weft.history.large;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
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
import weft.chunks.CheckedChunks;
import weft.chunks.Chunk;
import weft.chunks.ChunkDigest;
import weft.chunks.ChunkException;
import weft.chunks.ChunkSender;
import weft.chunks.Chunker;
import weft.chunks.ContentDigests;
import weft.chunks.DeltaPacker;
import weft.chunks.PackIndex;
import weft.chunks.PackReader;
import weft.chunks.Packs;
import weft.chunks.RangeList;
import weft.chunks.RangeListWriter;
import weft.chunks.Scan;
import weft.chunks.StoredChunks;
import weft.files.DirectIo;
import weft.files.DirectOutput;
import weft.files.FileRange;
import weft.files.Sha256;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.Contents;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.sccs.Fingerprint;
import weft.sccs.diff.Text;
import weft.scratch.Sequences;
import weft.service.database.Batches;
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
  private static final int BYTES_AT_ONCE = 1 << 20;
  private static final String RECEIVED = "as it was sent";

  /** Shared, since a content's packs arrive in other requests than the one that reads it back. */
  private static final CheckedChunks CHECKED = new CheckedChunks();

  private final ChunkTables tables;
  private final Lease lease;
  private final Packs packs;

  /** Null for a user who reads the whole project. */
  private final @Nullable UploadProofs proofs;

  public LargeStore(Database database, ProjectName project, Lease lease) {
    this(database, project, lease, null);
  }

  LargeStore(Database database, ProjectName project, Lease lease, @Nullable UploadProofs proofs) {
    this.proofs = proofs;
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
        .forEach(some -> found.addAll(find(some).keySet()));
    return IntStream.range(0, digests.size())
        .filter(n -> !found.contains(digests.get(n)))
        .boxed()
        .toList();
  }

  private Map<ChunkDigest, ChunkTables.Place> find(List<ChunkDigest> digests) {
    Map<ChunkDigest, ChunkTables.Place> found = tables.find(digests);
    if (proofs != null) {
      found.keySet().retainAll(proofs.among(digests));
    }
    return found;
  }

  /** Counts the chunks of a content that the user may read as theirs. */
  void prove(String content) throws IOException {
    Optional<String> list = new Contents(tables.database()).rangeListOf(tables.project(), content);
    if (proofs == null || list.isEmpty()) {
      return;
    }
    List<ChunkDigest> some = new ArrayList<>();
    try (StoredChunks chunks = new StoredChunks(lease.openRangeList(list.get()), packs)) {
      for (Chunk chunk; (chunk = chunks.next()) != null; ) {
        some.add(chunk.digest());
        if (some.size() == Batches.ROWS) {
          proofs.add(some);
          some.clear();
        }
      }
    } catch (ChunkException _) {
      // It is damaged, so the client sends those chunks.
    }
    proofs.add(some);
  }

  /** Checks every chunk. Throws {@link ChunkException} for a pack that is not sound. */
  void addPack(InputStream pack) throws IOException {
    Path file = lease.newScratchFile();
    MessageDigest digest = Sha256.newDigest();
    try (FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE);
        OutputStream out =
            new DigestOutputStream(new DirectOutput(file, channel, BYTES_AT_ONCE), digest)) {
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
    addPack(file, Sha256.hex(digest));
  }

  private void addPack(Path file, String sha256) throws IOException {
    PackIndex index;
    Packs usual = name -> name.equals(RECEIVED) ? FileChannel.open(file) : lease.openPack(name);
    try (PackReader reader =
        new PackReader(
            usual.readDirectlyBy(
                name ->
                    name.equals(RECEIVED)
                        ? DirectIo.open(file, READ)
                        : lease.openPackDirectly(name)))) {
      index = reader.check(RECEIVED, CHECKED);
    }
    tables.addPack(publish(file, sha256), index);
    if (proofs != null) {
      proofs.add(index.frames().stream().map(frame -> frame.chunk().digest()).toList());
    }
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
   * Returns the content's SHA-256. Empty if the project lacks one of the chunks, or has just found
   * it damaged. Throws {@link ChunkException} if they make no large content of that size.
   *
   * @param digests a file of its chunks' digests
   * @param like the SHA-256 of an earlier content that it may resemble
   */
  Optional<String> assemble(long size, Path digests, @Nullable String like) throws IOException {
    Path file = lease.newScratchFile();
    Optional<SortedSet<String>> named = list(size, digests, file);
    if (named.isPresent()
        && like != null
        && size <= LARGEST_FOR_DELTAS
        && makeDeltas(named.get(), like)) {
      RequestMemory.endStep();
      RequestMemory.use(RequestMemory.SLOW_QUERY);
      named = list(size, digests, file);
    }
    if (named.isEmpty()) {
      return Optional.empty();
    }
    SortedSet<String> needed;
    ContentDigests read;
    try {
      read = readBack(RangeList.open(file));
      if (!read.ofChunkList().equals(Sha256.of(digests))) {
        throw new ChunkException("other chunks were read back than it names");
      }
      needed = withBases(named.get());
    } catch (ChunkException e) {
      if (forgetDamaged(named.get())) {
        return Optional.empty();
      }
      throw e;
    }
    RangeListWriter.setSha256(file, read.sha256());
    if (proofs != null) {
      proofs.addContent(read.sha256());
    }
    return tables.addContent(read.sha256(), publish(file, Sha256.of(file)), needed)
        ? Optional.of(read.sha256())
        : Optional.empty();
  }

  /**
   * Writes the range list, with no digest yet, and returns the packs that it names. Empty if a
   * chunk is missing.
   */
  private Optional<SortedSet<String>> list(long size, Path digests, Path file) throws IOException {
    SortedSet<String> named = new TreeSet<>();
    if (Files.size(digests) > ChunkDigest.BYTES * Math.ceilDiv(size, Chunker.SMALLEST)) {
      throw new ChunkException("it has more than one chunk for each 16 KiB");
    }
    try (InputStream in = Files.newInputStream(digests);
        RangeListWriter list =
            new RangeListWriter(Files.newOutputStream(file), "0".repeat(64), size)) {
      for (List<ChunkDigest> some = ChunkDigest.readSome(in, ChunkTables.PER_QUERY);
          !some.isEmpty();
          some = ChunkDigest.readSome(in, ChunkTables.PER_QUERY)) {
        Map<ChunkDigest, ChunkTables.Place> places = find(some);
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
                  smaller ->
                      addPack(Files.write(lease.newScratchFile(), smaller), Sha256.of(smaller)))) {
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
    try (RangeList ranges = lease.openRangeList(list.sha256())) {
      if (!new Fingerprint(ranges.sha256(), ranges.size()).equals(content)
          || content.size() > Limits.FILE_BYTES) {
        throw new ChunkException(
            "its range list is that of another content, or of one over 64 GiB");
      } else if (!readBack(ranges).sha256().equals(content.sha256())) {
        throw new ChunkException("its chunks do not match its SHA-256");
      }
    }
    if (!tables.addContent(content.sha256(), list, withBases(named))) {
      throw new ChunkException("one of its packs has expired");
    }
  }

  /**
   * Cuts a file that it {@link #takes} into chunks, and returns its range list. It must read back
   * with that digest.
   */
  public String add(Path file, String expected, @Nullable String like) throws IOException {
    long size = Files.size(file);
    // Several packs are made at once, and each is copied once.
    RequestMemory.use(
        RequestMemory.SLOW_QUERY
            + size / BYTES_FOR_EACH_OF_MEMORY
            + Math.min(size / 6, 2L * PackIndex.MOST_PACK_BYTES));
    String sha256;
    try (FileChannel channel = FileChannel.open(file)) {
      sha256 =
          ChunkSender.send(
              channel,
              Scan.of(new FileRange(channel, 0, size)),
              new ChunkSender.Store() {
                @Override
                public List<Integer> missing(List<ChunkDigest> digests) {
                  return LargeStore.this.missing(digests);
                }

                @Override
                public void add(ByteArrayOutputStream pack) throws IOException {
                  addPack(new ByteArrayInputStream(pack.toByteArray()));
                }

                @Override
                public Optional<String> assemble(Scan scan) throws IOException {
                  return LargeStore.this.assemble(
                      size, Files.write(lease.newScratchFile(), scan.digests()), like);
                }
              });
    }
    RequestMemory.endStep();
    if (!sha256.equals(expected)) {
      throw new ChunkException("its chunks do not match its SHA-256");
    }
    return rangeListOf(new Fingerprint(sha256, size)).orElseThrow();
  }

  /** It takes the indexes from the packs themselves, as a restore would. */
  private ContentDigests readBack(RangeList list) throws IOException {
    Text.Detector text = new Text.Detector();
    Packs stored = lease::openPack;
    ContentDigests read =
        ContentDigests.read(list, stored.readDirectlyBy(lease::openPackDirectly), CHECKED, text);
    if (text.isText() || list.size() < Chunker.LARGE) {
      throw new ChunkException("it is text or under 1 MiB, and so belongs in an s-file");
    }
    return read;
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

  private synchronized StoredObject publish(Path file, String sha256) throws IOException {
    StoredObject object = lease.stage(file, sha256);
    lease.publish();
    return object;
  }
}
