package weft.sccs;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import weft.sccs.format.Delta;
import weft.sccs.format.Header;
import weft.sccs.weave.RevisionWriter;
import weft.sccs.weave.Weave;

/** Extracts many revisions in each pass over the weave: all of them, up to 16,384 deltas. */
public final class ManyRevisions {
  private static final int MAX_REVISIONS_PER_PASS = 16_384;

  /** A pass needs a bit for each pair of a revision and a delta. This is 32 MiB. */
  private static final int MAX_BITS_PER_PASS = 1 << 28;

  private ManyRevisions() {}

  /**
   * Writes each live delta's content to the stream at the same index, and leaves them open. It
   * checks the whole file, so if this throws, discard what was written.
   */
  public static void extract(SFile sFile, List<Delta> revisions, List<? extends OutputStream> outs)
      throws IOException {
    int perPass =
        Math.min(MAX_REVISIONS_PER_PASS, MAX_BITS_PER_PASS / sFile.header().table().size());
    int from = 0;
    do {
      pass(sFile, slice(revisions, from, perPass), slice(outs, from, perPass));
      from += perPass;
    } while (from < revisions.size());
  }

  private static void pass(SFile sFile, List<Delta> revisions, List<? extends OutputStream> outs)
      throws IOException {
    Header header = sFile.header();
    List<long[]> applied = new ArrayList<>();
    for (int from = 0; from < revisions.size(); from += Long.SIZE) {
      applied.add(header.table().applied(slice(revisions, from, Long.SIZE)));
    }
    List<RevisionWriter> writers =
        outs.stream().map(out -> new RevisionWriter(header, out)).toList();
    try (Weave weave = sFile.openWeave()) {
      while (weave.next()) {
        for (int word = 0; weave.isText() && word < applied.size(); word++) {
          for (long bits = weave.holders(applied.get(word)); bits != 0; bits &= bits - 1) {
            writers.get(word * Long.SIZE + Long.numberOfTrailingZeros(bits)).write(weave);
          }
        }
      }
      for (RevisionWriter writer : writers) {
        writer.finish(weave);
      }
    }
  }

  private static <T> List<T> slice(List<T> list, int from, int length) {
    return list.subList(from, Math.min(from + length, list.size()));
  }
}
