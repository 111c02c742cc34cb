package weft.history.audit;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.chunks.Frame;
import weft.chunks.PackReader;
import weft.chunks.Range;
import weft.chunks.RangeList;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.history.large.LargeStore;
import weft.history.objects.Lease;
import weft.sccs.tree.TreeLayout;

/**
 * Checks the objects of large revisions against their digests, each once. The revisions were read
 * back from those same objects when they came, so they need not be put together again.
 */
final class ChunkAudit {
  private final Lease lease;
  private final LargeStore store;
  private final Set<String> forgotten = new HashSet<>();
  private final Map<String, Damage> packs = new HashMap<>();
  private long bytes;

  /** Either {@code cause} spoils the whole pack, or else only {@code frames} are lost. */
  private record Damage(@Nullable String cause, List<Frame> frames, List<Range> base) {
    boolean exists() {
      return cause != null || !frames.isEmpty();
    }
  }

  ChunkAudit(Lease lease, LargeStore store) {
    this.store = store;
    this.lease = lease;
  }

  /** What it has read so far. */
  long bytes() {
    return bytes;
  }

  /** The first damage that this revision meets in each pack. */
  List<String> faultsOf(String sha256, String rangeList) {
    Map<String, String> faults = new TreeMap<>();
    try (RangeList list = RangeList.open(lease.checkedFile(rangeList))) {
      for (Range range; (range = list.next()) != null; ) {
        List<Range> base = note(range, faults).base;
        base.forEach(each -> note(each, faults));
        // No later check-in may count on it, even if a replica's cache still has it whole.
        if (Stream.concat(Stream.of(range), base.stream())
                .map(each -> check(each.pack()))
                .anyMatch(Damage::exists)
            && forgotten.add(range.pack())) {
          store.forgetChunksOf(range.pack());
        }
      }
    } catch (IOException e) {
      return List.of(
          "it needs range list "
              + rangeList
              + ", which a disc has as "
              + TreeLayout.RANGE_LISTS
              + sha256
              + ": "
              + IoErrors.cause(e));
    }
    return List.copyOf(faults.values());
  }

  private Damage note(Range range, Map<String, String> faults) {
    String pack = range.pack();
    Damage damage = check(pack);
    if (damage.cause != null) {
      faults.putIfAbsent(pack, "it needs pack " + pack + ": " + damage.cause);
    }
    damage.frames.stream()
        .filter(range::holds)
        .findFirst()
        .ifPresent(
            frame ->
                faults.putIfAbsent(
                    pack,
                    "it needs chunk "
                        + frame.chunk().digest()
                        + " of pack "
                        + pack
                        + ", which is damaged"));
    return damage;
  }

  private Damage check(String pack) {
    return packs.computeIfAbsent(pack, this::read);
  }

  /** It reads past the cache, which could hide damage in a bucket. */
  private Damage read(String pack) {
    try (PackReader reader = new PackReader(name -> FileChannel.open(lease.file(name)));
        Closeable _ = () -> lease.doneWith(pack)) {
      Path file = lease.file(pack);
      bytes += Files.size(file);
      boolean sound = Sha256.of(file).equals(pack);
      List<Frame> damaged = sound ? List.of() : reader.damaged(pack);
      return new Damage(
          sound || !damaged.isEmpty() ? null : "it no longer matches its SHA-256",
          damaged,
          reader.index(pack).base());
    } catch (IOException e) {
      return new Damage(IoErrors.cause(e).replace("pack " + pack + ": ", ""), List.of(), List.of());
    }
  }
}
