package weft.sccs;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weft.model.Sid;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;

/** A SID as a user gives it: R, R.L, R.L.B or R.L.B.S. Parts that are left out are 0. */
public record SidSpec(int release, int level, int branch, int sequence) {
  public static SidSpec parse(String text) throws SccsException {
    List<Integer> parts = Stream.of(text.split("\\.", -1)).map(Bytes::number).toList();
    if (parts.size() > 4 || parts.stream().anyMatch(part -> part <= 0)) {
      throw new SccsException("ge2", Bytes.quote(text) + " is not a SID");
    }
    int[] all = new int[4];
    for (int at = 0; at < parts.size(); at++) {
      all[at] = parts.get(at);
    }
    return new SidSpec(all[0], all[1], all[2], all[3]);
  }

  /** The SID, if all of it was given. */
  public Optional<Sid> whole() {
    return level != 0 && (branch == 0 || sequence != 0)
        ? Optional.of(new Sid(release, level, branch, sequence))
        : Optional.empty();
  }

  /** The delta that {@code get -r} gives: for a release, the last on the trunk up to its end. */
  public Optional<Delta> select(SFile file) {
    if (whole().isPresent()) {
      return file.revision(whole().get());
    }
    Predicate<Sid> fits =
        level == 0 ? sid -> sid.isTrunk() && sid.release() <= release : this::covers;
    return file.revisions().stream()
        .filter(delta -> fits.test(delta.sid()))
        .max(Comparator.comparing(Delta::sid));
  }

  /** Whether a SID starts with the parts that were given. */
  public boolean covers(Sid sid) {
    return sid.release() == release
        && (level == 0 || sid.level() == level)
        && (branch == 0 || sid.branch() == branch)
        && (sequence == 0 || sid.sequence() == sequence);
  }

  @Override
  public String toString() {
    return (release + "." + level + "." + branch + "." + sequence).replaceFirst("(\\.0)+$", "");
  }
}
