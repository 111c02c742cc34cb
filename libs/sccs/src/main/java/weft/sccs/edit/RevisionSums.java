package weft.sccs.edit;

import java.io.IOException;
import java.util.List;
import weft.sccs.SFile;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;
import weft.sccs.weave.Weave;

/** The checksum that a v6 delta may hold of its whole revision. */
public final class RevisionSums {
  private RevisionSums() {}

  public static void requireAll(SFile file) throws IOException {
    for (Delta delta : file.revisions()) {
      require(file, delta);
    }
  }

  /** Passes a delta that has no such sum. */
  public static void require(SFile file, Delta delta) throws IOException {
    for (String line : delta.lines('S')) {
      String[] words = line.strip().split(" +", -1);
      if (words.length == 2
          && words[0].equals("s")
          && words[1].matches("\\d{1,5}")
          && Integer.parseInt(words[1]) != of(file, delta).value()) {
        throw new SccsException(
            "ge13", "revision " + delta.sid() + " does not match its own checksum");
      }
    }
  }

  /** Of an encoded body, it sums the encoded lines. */
  static V6.Sum of(SFile file, Delta delta) throws IOException {
    V6.Sum sum = new V6.Sum();
    if (!file.isEncoded()) {
      file.extract(delta, sum);
      return sum;
    }
    long[] applied = file.header().table().applied(List.of(delta));
    try (Weave weave = file.openWeave()) {
      while (weave.next()) {
        if (weave.isText() && weave.holders(applied) != 0) {
          sum.write(weave.bytes(), weave.rawStart(), weave.rawEnd() - weave.rawStart());
        }
      }
    }
    return sum;
  }
}
