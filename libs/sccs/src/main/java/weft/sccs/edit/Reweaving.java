package weft.sccs.edit;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Gatherers;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.UuEncoder;
import weft.sccs.format.Delta;
import weft.sccs.format.DeltaTable;
import weft.sccs.format.LineCounts;
import weft.sccs.format.SFileOutput;
import weft.sccs.weave.Weave;

/**
 * Weaves an s-file anew, so that some revisions hold only a notice and all others what they held.
 * Text that no other revision has is left out. A purged delta's successors then follow its nearest
 * predecessor that stays. The new weave needs no include or exclude lists, and has none.
 */
public final class Reweaving {
  /** A longer run of text is written in parts. */
  private static final int RUN_BYTES = 1 << 20;

  private final SFile file;
  private final List<Delta> live;
  private final Map<Integer, Integer> indexOfSerial = new HashMap<>();
  private final BitSet purged = new BitSet();

  /** By index in {@code live}; -1 for none. */
  private final int[] parents;

  private interface Runs {
    /** Whole lines, and the revisions that hold them. */
    void take(byte[] text, BitSet holders) throws IOException;
  }

  private Reweaving(SFile file, Set<Sid> sids) {
    this.file = file;
    live = file.liveDeltas();
    for (int index = 0; index < live.size(); index++) {
      indexOfSerial.put(live.get(index).serial(), index);
      purged.set(index, sids.contains(live.get(index).sid()));
    }
    parents = live.stream().mapToInt(this::newParent).toArray();
  }

  /** It does not sync {@code out}. The caller checks the result. */
  public static void purge(SFile file, Set<Sid> sids, byte[] notice, Path out) throws IOException {
    new Reweaving(file, sids).write(notice, out);
  }

  private int newParent(Delta delta) {
    DeltaTable table = file.header().table();
    int nearest = -1;
    for (int serial = delta.predecessor();
        serial != 0;
        serial = table.delta(table.rank(serial)).predecessor()) {
      Integer index = indexOfSerial.get(serial);
      if (index != null && !purged.get(index)) {
        return index;
      } else if (index != null && nearest < 0) {
        nearest = index;
      }
    }
    return nearest;
  }

  private void write(byte[] notice, Path out) throws IOException {
    long[][] counts = new long[live.size()][3];
    forEachRun(
        notice,
        (text, holders) -> {
          int lines = Bytes.countNewlines(text, 0, text.length);
          for (int index = 0; index < live.size(); index++) {
            boolean inParent = parents[index] >= 0 && holders.get(parents[index]);
            if (holders.get(index) || inParent) {
              counts[index][!inParent ? 0 : holders.get(index) ? 2 : 1] += lines;
            }
          }
        });
    try (SFileOutput output = new SFileOutput(out, file.header().firstLine(), file.file())) {
      for (Delta delta : file.deltas()) {
        output.print(delta.removed() ? delta.entry() : entryOf(delta, counts));
      }
      output.print(
          file.header().users().text()
              + file.header().flagLines().text()
              + file.header().text().text());
      output.control('I', live.getFirst().serial());
      forEachRun(notice, (text, holders) -> weave(text, holders, output));
      output.control('E', live.getFirst().serial());
      output.finish();
    }
  }

  private String entryOf(Delta delta, long[][] counts) {
    int index = requireNonNull(indexOfSerial.get(delta.serial()));
    int predecessor = parents[index] < 0 ? 0 : live.get(parents[index]).serial();
    if (!purged.get(index)
        && predecessor == delta.predecessor()
        && delta.listed().isEmpty()
        && (parents[index] < 0 || !purged.get(parents[index]))) {
      return delta.entry();
    }
    String rest =
        delta
            .entry()
            .substring(delta.entry().indexOf('\n'))
            .replaceFirst("(?d)(\n\1d.* )[0-9]+ *(?=\n)", "$1" + predecessor)
            .replaceAll(purged.get(index) ? "(?d)\n\1([ixg]|S s ).*" : "(?d)\n\1[ixg].*", "");
    return "\1s "
        + new LineCounts(counts[index][0], counts[index][1], counts[index][2]).inTable()
        + rest;
  }

  /** Once for each revision that has it while its predecessor does not. */
  private void weave(byte[] text, BitSet holders, SFileOutput out) throws IOException {
    int[] inserter = new int[live.size()];
    SortedMap<Integer, List<Integer>> deleters = new TreeMap<>();
    for (int index = 0; index < live.size(); index++) {
      boolean inParent = parents[index] >= 0 && holders.get(parents[index]);
      inserter[index] = inParent ? inserter[parents[index]] : index;
      if (holders.get(index) && !inParent) {
        deleters.put(index, new ArrayList<>());
      } else if (!holders.get(index) && inParent) {
        requireNonNull(deleters.get(inserter[index])).add(live.get(index).serial());
      }
    }
    for (Map.Entry<Integer, List<Integer>> copy : deleters.entrySet()) {
      if (copy.getKey() > 0) {
        out.control('I', live.get(copy.getKey()).serial());
      }
      for (int serial : copy.getValue()) {
        out.control('D', serial);
      }
      out.write(text);
      for (int serial : copy.getValue().reversed()) {
        out.control('E', serial);
      }
      if (copy.getKey() > 0) {
        out.control('E', live.get(copy.getKey()).serial());
      }
    }
  }

  private void forEachRun(byte[] notice, Runs runs) throws IOException {
    runs.take(
        file.isEncoded() ? new UuEncoder(new ByteArrayInputStream(notice)).readAllBytes() : notice,
        purged);
    List<long[]> applied =
        live.stream()
            .gather(Gatherers.windowFixed(Long.SIZE))
            .map(file.header().table()::applied)
            .toList();
    ByteArrayOutputStream run = new ByteArrayOutputStream();
    BitSet holders = new BitSet();
    boolean atLineStart = true;
    try (Weave weave = file.openWeave()) {
      while (weave.next()) {
        if (!weave.isText()) {
          continue;
        }
        BitSet now = BitSet.valueOf(applied.stream().mapToLong(weave::holders).toArray());
        now.andNot(purged);
        if (now.isEmpty()) {
          continue;
        } else if (run.size() > 0
            && atLineStart
            && (!now.equals(holders) || run.size() > RUN_BYTES)) {
          runs.take(run.toByteArray(), holders);
          run.reset();
        }
        holders = now;
        weave.copyTo(run);
        atLineStart = weave.bytes()[weave.rawEnd() - 1] == '\n';
      }
    }
    if (run.size() > 0) {
      runs.take(run.toByteArray(), holders);
    }
  }
}
