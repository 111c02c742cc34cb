package weft.history.large;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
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
import weft.chunks.ChunkDigest;
import weft.chunks.ChunkException;
import weft.chunks.ChunkSender;
import weft.chunks.Chunker;
import weft.chunks.Frame;
import weft.chunks.LargeContent;
import weft.chunks.Meter;
import weft.chunks.Pack;
import weft.chunks.RangeList;
import weft.chunks.RangeListWriter;
import weft.chunks.Scan;
import weft.files.FileRange;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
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

  private final ChunkTables tables;
  private final Lease lease;

  public LargeStore(Database database, ProjectName project, Lease lease) {
    tables = new ChunkTables(database, project);
    this.lease = lease;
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
      if (IOUtils.copyLarge(pack, out, 0, Pack.MOST_BYTES + 1L, new byte[64 << 10])
          > Pack.MOST_BYTES) {
        throw Problem.Kind.TOO_LARGE.because(
            "the pack is over 32 MiB", "put fewer chunks into each");
      }
    }
    lease.requireRoom("more chunks", Files.size(file));
    List<Frame> frames;
    try (FileChannel channel = FileChannel.open(file)) {
      frames = Pack.checkedIndex(channel);
    }
    tables.addPack(publish(file), frames);
  }

  /** For a pack that an import has stored. */
  public void addPack(StoredObject pack) throws IOException {
    try (FileChannel channel = lease.openPack(pack.sha256())) {
      tables.addPack(pack, Pack.checkedIndex(channel));
    }
  }

  /**
   * Returns its range list. Empty if the project lacks one of the chunks, or has just found it
   * damaged. Throws {@link ChunkException} if they are not that content's.
   */
  Optional<String> assemble(Fingerprint content, InputStream digests) throws IOException {
    Path file = lease.newScratchFile();
    SortedSet<String> packs = new TreeSet<>();
    boolean whole = true;
    try (RangeListWriter list =
        new RangeListWriter(Files.newOutputStream(file), content.sha256(), content.size())) {
      long count = 0;
      for (List<ChunkDigest> some;
          !(some = ChunkDigest.readSome(digests, ChunkTables.PER_QUERY)).isEmpty(); ) {
        count += some.size();
        if (count > Math.ceilDiv(content.size(), Chunker.SMALLEST)) {
          throw new ChunkException("it has more than one chunk for each 16 KiB");
        }
        Map<ChunkDigest, ChunkTables.Place> places = tables.find(some);
        for (ChunkDigest digest : some) {
          ChunkTables.Place place = places.get(digest);
          whole &= place != null;
          if (place != null) {
            list.add(place.pack(), place.start(), place.length());
            packs.add(place.pack());
          }
        }
      }
    }
    if (!whole) {
      return Optional.empty();
    }
    try {
      readBack(content, RangeList.open(file));
    } catch (ChunkException e) {
      if (forgetDamaged(packs)) {
        return Optional.empty();
      }
      throw e;
    }
    StoredObject list = publish(file);
    return tables.addContent(content.sha256(), list, packs)
        ? Optional.of(list.sha256())
        : Optional.empty();
  }

  /** For a range list that an import has stored, after its packs. */
  public void addContent(Fingerprint content, StoredObject list, SortedSet<String> packs)
      throws IOException {
    readBack(content, lease.openRangeList(list.sha256()));
    if (!tables.addContent(content.sha256(), list, packs)) {
      throw new ChunkException("one of its packs has expired");
    }
  }

  /** Cuts a file that it {@link #takes} into chunks, and returns its range list. */
  public String add(Path file) throws IOException {
    long size = Files.size(file);
    // Two packs are made at once, and each is copied once.
    RequestMemory.use(
        RequestMemory.SLOW_QUERY
            + size / BYTES_FOR_EACH_OF_MEMORY
            + Math.min(size / 6, 2L * Pack.MOST_BYTES));
    List<String> rangeList = new ArrayList<>();
    try (FileChannel channel = FileChannel.open(file)) {
      ChunkSender.send(
          channel,
          Scan.of(new FileRange(channel, 0, channel.size())),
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
                      new Fingerprint(scan.sha256(), scan.size()),
                      new ByteArrayInputStream(scan.digests()))
                  .ifPresent(rangeList::add);
              return !rangeList.isEmpty();
            }
          },
          new Meter());
    }
    return rangeList.getFirst();
  }

  private void readBack(Fingerprint content, RangeList list) throws IOException {
    Text.Detector text = new Text.Detector();
    try (InputStream in = new LargeContent(content.sha256(), list, lease::openPack)) {
      if (list.size() != content.size() || content.size() > Limits.FILE_BYTES) {
        throw new ChunkException("its range list gives another size, or one over 64 GiB");
      }
      in.transferTo(text);
    }
    if (text.isText() || content.size() < Chunker.LARGE) {
      throw new ChunkException("it is text or under 1 MiB, and so belongs in an s-file");
    }
  }

  /** Returns whether any was damaged. */
  private boolean forgetDamaged(Set<String> packs) throws IOException {
    boolean any = false;
    for (String pack : packs) {
      if (!lease.isSound(pack)) {
        tables.forgetChunksOf(pack);
        any = true;
      }
      lease.doneWith(pack);
    }
    return any;
  }

  private synchronized StoredObject publish(Path file) throws IOException {
    StoredObject object = lease.stage(file);
    lease.publish();
    return object;
  }
}
