package weft.chunks;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import weft.files.Parallel;

/**
 * Packs new chunks again, with the similar chunks of an earlier content as zstd's dictionary. A new
 * build changes a few bytes in nearly every chunk, so few chunks are equal and most are alike. A
 * base never has a base of its own.
 */
public final class DeltaPacker implements Closeable {
  private static final int CHUNKS_PER_PACK = 20;
  private static final int FEWEST_VOTES = 2;

  /** Past this, the chunks are better kept whole, as the base of later ones. */
  private static final double WORTHWHILE = 0.6;

  private final PackReader packs;
  private final Resemblance resemblance;
  private final List<Candidate> candidates = new ArrayList<>();

  private record Candidate(String pack, Frame frame) {}

  /** Reads all of the earlier content, and closes its list. */
  public DeltaPacker(RangeList earlier, Packs source) throws IOException {
    packs = new PackReader(source);
    resemblance = new Resemblance(earlier.size());
    try (earlier) {
      Set<ChunkDigest> seen = new HashSet<>();
      for (Range range; (range = earlier.next()) != null; ) {
        List<Range> base = packs.index(range.pack()).base();
        for (Range whole : base.isEmpty() ? List.of(range) : base) {
          add(whole, seen);
        }
      }
    } catch (IOException | RuntimeException e) {
      packs.close();
      throw e;
    }
  }

  private void add(Range range, Set<ChunkDigest> seen) throws IOException {
    for (Frame frame : packs.index(range.pack()).framesIn(range)) {
      if (seen.add(frame.chunk().digest())) {
        resemblance.add(candidates.size(), packs.read(range.pack(), frame), frame.chunk().size());
        candidates.add(new Candidate(range.pack(), frame));
      }
    }
  }

  /** Passes on packs that have all of that one's chunks in less room, or else returns false. */
  public boolean repack(String pack, Parallel.Task<byte[]> taker) throws IOException {
    List<Frame> frames = packs.index(pack).frames();
    List<Frame> rest = new ArrayList<>();
    int groups = Math.ceilDiv(frames.size(), CHUNKS_PER_PACK);
    for (int n = 0; n < groups; n++) {
      List<Frame> group =
          frames.subList(n * frames.size() / groups, (n + 1) * frames.size() / groups);
      List<Range> base = baseFor(pack, group);
      byte[] delta = base.isEmpty() ? null : packOf(pack, group, base);
      if (delta != null
          && delta.length < WORTHWHILE * (group.getLast().end() - group.getFirst().offset())) {
        taker.run(delta);
      } else {
        rest.addAll(group);
      }
    }
    if (!rest.isEmpty() && rest.size() < frames.size()) {
      taker.run(packOf(pack, rest, List.of()));
    }
    return rest.size() < frames.size();
  }

  private List<Range> baseFor(String pack, List<Frame> group) throws IOException {
    Map<Integer, Integer> votes = new TreeMap<>();
    for (Frame frame : group) {
      resemblance.vote(packs.read(pack, frame), frame.chunk().size(), votes);
    }
    SortedSet<Integer> chosen = new TreeSet<>();
    int bytes = 0;
    for (Map.Entry<Integer, Integer> vote :
        votes.entrySet().stream()
            .sorted(Map.Entry.<Integer, Integer>comparingByValue().reversed())
            .toList()) {
      bytes += candidates.get(vote.getKey()).frame.chunk().size();
      if (vote.getValue() < FEWEST_VOTES
          || bytes > PackReader.MOST_BASE_BYTES
          || chosen.size() == PackIndex.MOST_BASE_RANGES) {
        break;
      }
      chosen.add(vote.getKey());
    }
    List<Range> base = new ArrayList<>();
    for (int number : chosen) {
      Candidate each = candidates.get(number);
      Range range = new Range(each.pack, each.frame.offset(), each.frame.length(), 1);
      Optional<Range> both = base.isEmpty() ? Optional.empty() : base.getLast().joinedWith(range);
      both.ifPresentOrElse(joined -> base.set(base.size() - 1, joined), () -> base.add(range));
    }
    return base;
  }

  private byte[] packOf(String pack, List<Frame> frames, List<Range> base) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream(Chunker.LARGEST);
    try (PackWriter writer =
        new PackWriter(base, base.isEmpty() ? new byte[0] : packs.dictionary(base), out)) {
      for (Frame frame : frames) {
        writer.add(frame.chunk(), packs.readChecked(pack, frame));
      }
      writer.finish();
      return out.toByteArray();
    }
  }

  @Override
  public void close() throws IOException {
    packs.close();
  }
}
