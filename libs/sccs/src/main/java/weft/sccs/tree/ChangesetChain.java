package weft.sccs.tree;

import java.security.MessageDigest;
import java.util.Iterator;
import java.util.List;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.scratch.Scratch;
import weft.scratch.Sequences;

/** Consecutive changesets in scratch space. Each gets its number and digest as it is added. */
public final class ChangesetChain implements Iterable<Changeset> {
  private final List<Row> rows;
  private final List<Changeset.Change> changes;
  private long lastNumber;
  private String lastDigest;

  private record Row(long number, String digest, Changeset.Heading heading, int from, int to) {}

  /** The first one will follow the changeset with that number and digest. */
  public ChangesetChain(Scratch scratch, long lastNumber, String lastDigest) {
    rows = scratch.list(Row.class);
    changes = scratch.list(Changeset.Change.class);
    this.lastNumber = lastNumber;
    this.lastDigest = lastDigest;
  }

  /** A changeset that is being added. Only one is open at a time. */
  public final class Open {
    private final Changeset.Heading heading;
    private final MessageDigest digest;
    private final int from = changes.size();

    private Open(Changeset.Heading heading) {
      this.heading = heading;
      digest = ChangesetText.beginDigest(lastDigest, lastNumber + 1, heading);
    }

    public void add(Changeset.Change change) {
      digest.update(ChangesetText.line(change));
      changes.add(change);
    }

    public Changeset end() {
      lastDigest = Sha256.hex(digest);
      Row row = new Row(++lastNumber, lastDigest, heading, from, changes.size());
      rows.add(row);
      return changesetOf(row);
    }
  }

  public Open begin(Changeset.Heading heading) {
    return new Open(heading);
  }

  public long lastNumber() {
    return lastNumber;
  }

  public String lastDigest() {
    return lastDigest;
  }

  @Override
  public Iterator<Changeset> iterator() {
    return Sequences.map(rows, this::changesetOf).iterator();
  }

  private Changeset changesetOf(Row row) {
    return Changeset.of(row.number, row.digest, row.heading, changes.subList(row.from, row.to));
  }
}
