package weft.sccs.local;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.SidSpec;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;

/**
 * The SID table of {@code get}: which delta is retrieved, and what an edit of it will be called.
 *
 * @param spec from {@code -r}, or else from the d flag
 */
public record SidRequest(SFile file, Optional<SidSpec> spec) {
  private static final int LAST_PART = Short.MAX_VALUE;

  public static SidRequest of(SFile file, Optional<SidSpec> given) throws SccsException {
    String fallback = file.flags().getOrDefault('d', "").strip();
    return new SidRequest(
        file,
        given.isPresent() || fallback.isEmpty() ? given : Optional.of(SidSpec.parse(fallback)));
  }

  public Delta delta() throws SccsException {
    return (spec.isPresent() ? spec.get().select(file) : file.tip())
        .orElseThrow(
            () ->
                new SccsException(
                    "ge3",
                    "it has no delta " + spec.map(SidSpec::toString).orElse("on the trunk")));
  }

  /** The delta that was made last in the release or level, whether on a branch or not. */
  public Delta top() throws SccsException {
    // A history that was started on a branch has no trunk.
    Optional<Sid> highest =
        file.tip()
            .map(Delta::sid)
            .or(() -> file.revisions().stream().map(Delta::sid).max(Comparator.naturalOrder()));
    SidSpec scope =
        spec.isPresent()
            ? spec.get()
            : new SidSpec((highest.isPresent() ? highest.get() : delta().sid()).release(), 0, 0, 0);
    List<Delta> covered = within(scope);
    if (covered.isEmpty()) {
      Sid nearest = delta().sid();
      covered = within(new SidSpec(nearest.release(), nearest.level(), 0, 0));
    }
    return covered.getLast();
  }

  private List<Delta> within(SidSpec scope) {
    return file.revisions().stream().filter(delta -> scope.covers(delta.sid())).toList();
  }

  public Delta withSerial(int serial) throws SccsException {
    return file.deltas().stream()
        .filter(delta -> delta.serial() == serial && !delta.removed())
        .findFirst()
        .orElseThrow(() -> new SccsException("ge3", "it has no delta with the serial " + serial));
  }

  /** The SID of the delta that an edit of {@code base} will make. */
  public Sid next(Delta base, boolean branchWanted, List<PFile.Edit> edits) throws SccsException {
    Sid old = base.sid();
    for (PFile.Edit edit : edits) {
      if (edit.old().equals(old) && !file.flags().containsKey('j')) {
        throw new SccsException(
            "ge6", old + " is being edited by " + edit.user() + ", since " + edit.time());
      }
    }
    List<Sid> made = file.revisions().stream().map(Delta::sid).toList();
    List<Sid> taken = Stream.concat(made.stream(), edits.stream().map(PFile.Edit::next)).toList();
    Sid next = successor(old);
    if ((branchWanted && file.flags().containsKey('b'))
        || taken.contains(next)
        || made.stream().anyMatch(sid -> follows(sid, old))) {
      int highest =
          taken.stream()
              .filter(sid -> sid.release() == old.release() && sid.level() == old.level())
              .mapToInt(Sid::branch)
              .max()
              .orElse(0);
      next = new Sid(old.release(), old.level(), Math.min(highest, LAST_PART) + 1, 1);
    }
    if ((next.release() | next.level() | next.branch() | next.sequence()) > LAST_PART) {
      throw new SccsException("ge8", "a new delta cannot be " + next);
    }
    return next;
  }

  private Sid successor(Sid old) {
    if (!old.isTrunk()) {
      return new Sid(
          old.release(), old.level(), old.branch(), Math.min(old.sequence(), LAST_PART) + 1);
    }
    return spec.isPresent() && spec.get().level() == 0 && spec.get().release() > old.release()
        ? new Sid(spec.get().release(), 1, 0, 0)
        : new Sid(old.release(), Math.min(old.level(), LAST_PART) + 1, 0, 0);
  }

  private static boolean follows(Sid sid, Sid old) {
    return sid.compareTo(old) > 0
        && sid.branch() == old.branch()
        && (old.isTrunk() || (sid.release() == old.release() && sid.level() == old.level()));
  }
}
