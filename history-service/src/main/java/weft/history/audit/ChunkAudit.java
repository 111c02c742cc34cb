package weft.history.audit;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.chunks.Frame;
import weft.chunks.PackReader;
import weft.chunks.Range;
import weft.chunks.RangeList;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.history.objects.Lease;

/**
 * Checks the objects of large revisions against their digests, each once. The revisions were read
 * back from those same objects when they came, so they need not be put together again.
 */
final class ChunkAudit {
  private final Lease lease;
  private final Map<String, Damage> packs = new HashMap<>();
  private long bytes;

  /** Either {@code cause} spoils the whole pack, or else only {@code frames} are lost. */
  private record Damage(@Nullable String cause, List<Frame> frames, List<Range> base) {}

  ChunkAudit(Lease lease) {
    this.lease = lease;
  }

  /** What it has read so far. */
  long bytes() {
    return bytes;
  }

  /** The first damage that this revision meets in each pack. */
  List<String> faultsOf(String rangeList) {
    Map<String, String> faults = new TreeMap<>();
    try (RangeList list = RangeList.open(lease.checkedFile(rangeList))) {
      for (Range range; (range = list.next()) != null; ) {
        note(range, faults).base.forEach(base -> note(base, faults));
      }
    } catch (IOException e) {
      return List.of("it needs range list " + rangeList + ": " + IoErrors.cause(e));
    }
    return List.copyOf(faults.values());
  }

  private Damage note(Range range, Map<String, String> faults) {
    String pack = range.pack();
    Damage damage = packs.computeIfAbsent(pack, this::check);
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

  /** It reads past the cache, which could hide damage in a bucket. */
  private Damage check(String pack) {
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
