package weft.sccs.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.model.Sid;
import weft.sccs.format.Delta.Listed;
import weft.sccs.format.Oddity.Kind;

/**
 * The deltas of an s-file, and which of them make up a revision.
 *
 * <p>Serials may have gaps of any size, so arrays are indexed by <i>rank</i>: a delta's place in
 * the order of serials.
 */
public final class DeltaTable {
  private final List<Delta> inFileOrder;
  private final List<Delta> byRank = new ArrayList<>();
  private final int[] serials;
  private final Map<Sid, Delta> bySid = new HashMap<>();

  DeltaTable(List<Delta> deltas) throws DamagedSFileException {
    inFileOrder = List.copyOf(deltas);
    List<Delta> sorted = new ArrayList<>(deltas);
    sorted.sort((a, b) -> Integer.compare(a.serial(), b.serial()));
    for (Delta delta : sorted) {
      if (byRank.isEmpty() || byRank.getLast().serial() != delta.serial()) {
        byRank.add(delta);
      } else if (byRank.getLast().removed()) {
        byRank.set(byRank.size() - 1, delta);
      } else if (!delta.removed() && repeats(delta, byRank.getLast())) {
        if (byRank.getLast().login().isEmpty()) {
          byRank.set(byRank.size() - 1, delta);
        }
      } else if (!delta.removed()) {
        throw new DamagedSFileException(
            delta.line(), "two live deltas have the serial " + delta.serial());
      }
    }
    serials = new int[byRank.size()];
    for (int rank = 0; rank < serials.length; rank++) {
      Delta delta = byRank.get(rank);
      serials[rank] = delta.serial();
      if (!delta.removed()) {
        bySid.put(delta.sid(), delta);
      }
    }
    requireAncestors();
  }

  /** Whether two entries with one serial give the same revision, so that either may stand. */
  private static boolean repeats(Delta one, Delta other) {
    return one.sid().equals(other.sid())
        && one.predecessor() == other.predecessor()
        && (one.listed().equals(other.listed()) || isStub(one, other) || isStub(other, one));
  }

  private static boolean isStub(Delta entry, Delta full) {
    return entry.login().isEmpty() && entry.listed().isEmpty() && !full.login().isEmpty();
  }

  private void requireAncestors() throws DamagedSFileException {
    boolean[] isAncestor = new boolean[size()];
    for (int rank = size() - 1; rank >= 0; rank--) {
      Delta delta = byRank.get(rank);
      if (delta.predecessor() != 0 && (isAncestor[rank] || !delta.removed())) {
        int parent = rank(delta.predecessor());
        if (parent < 0 || parent >= rank) {
          throw new DamagedSFileException(
              delta.line(),
              "the predecessor of delta "
                  + delta.sid()
                  + ", serial "
                  + delta.predecessor()
                  + ", is not an earlier delta");
        }
        isAncestor[parent] = true;
      }
    }
  }

  public List<Delta> inFileOrder() {
    return inFileOrder;
  }

  public int size() {
    return serials.length;
  }

  /** Negative if no delta has this serial. */
  public int rank(int serial) {
    return serial > 0 && serial <= serials.length && serials[serial - 1] == serial
        ? serial - 1
        : Arrays.binarySearch(serials, serial);
  }

  public int serial(int rank) {
    return serials[rank];
  }

  /** The highest serial that a delta has or a list names. A new delta must be above it. */
  public int highestSerial() {
    int highest = serials[serials.length - 1];
    for (Delta delta : inFileOrder) {
      for (Listed listed : delta.listed()) {
        highest = Math.max(highest, listed.serial());
      }
    }
    return highest;
  }

  public Optional<Delta> revision(Sid sid) {
    return Optional.ofNullable(bySid.get(sid));
  }

  public List<Delta> live() {
    return byRank.stream().filter(delta -> !delta.removed()).toList();
  }

  public List<Delta> revisions() {
    return byRank.stream().filter(delta -> delta.equals(bySid.get(delta.sid()))).toList();
  }

  public Optional<Delta> tip() {
    Delta tip = null;
    for (Delta delta : byRank) {
      if (!delta.removed()
          && delta.sid().isTrunk()
          && (tip == null || delta.sid().compareTo(tip.sid()) >= 0)) {
        tip = delta;
      }
    }
    return Optional.ofNullable(tip);
  }

  /**
   * Works out up to 64 revisions at once: bit i at a rank says that revision i applies that delta.
   *
   * <p>From the newest delta down, an ancestor is applied unless a list has ruled on it. The first
   * ruling stands, and only an applied delta's lists count.
   */
  public long[] applied(List<Delta> revisions) {
    long[] ancestor = new long[size()];
    long[] ruled = new long[size()];
    long[] applied = new long[size()];
    for (int bit = 0; bit < revisions.size(); bit++) {
      ancestor[rankOfLive(revisions.get(bit))] |= 1L << bit;
    }
    return resolve(ancestor, ruled, applied);
  }

  /** One revision, as bit 0, with rulings that go before those of any delta's lists. */
  public long[] applied(Delta base, List<Delta> included, List<Delta> dropped) {
    long[] ancestor = new long[size()];
    long[] ruled = new long[size()];
    long[] applied = new long[size()];
    ancestor[rankOfLive(base)] = 1;
    for (Delta delta : included) {
      ruled[rank(delta.serial())] = 1;
      applied[rank(delta.serial())] = 1;
    }
    for (Delta delta : dropped) {
      ruled[rank(delta.serial())] = 1;
      applied[rank(delta.serial())] = 0;
    }
    return resolve(ancestor, ruled, applied);
  }

  public Delta delta(int rank) {
    return byRank.get(rank);
  }

  private long[] resolve(long[] ancestor, long[] ruled, long[] applied) {
    for (int rank = size() - 1; rank >= 0; rank--) {
      Delta delta = byRank.get(rank);
      applied[rank] |= ancestor[rank] & ~ruled[rank];
      if (ancestor[rank] != 0 && delta.predecessor() != 0) {
        ancestor[rank(delta.predecessor())] |= ancestor[rank];
      }
      for (Listed listed : delta.listed()) {
        int target = rank(listed.serial());
        if (target >= 0 && target < rank) {
          if (listed.included()) {
            applied[target] |= applied[rank] & ~ruled[target];
          }
          ruled[target] |= applied[rank];
        }
      }
    }
    return applied;
  }

  private int rankOfLive(Delta delta) {
    int rank = rank(delta.serial());
    if (rank < 0 || delta.removed() || !byRank.get(rank).equals(delta)) {
      throw new IllegalArgumentException(delta + " is not a live delta of this s-file");
    }
    return rank;
  }

  /** Whether a list names a delta that has lists itself, which CSSC can get wrong. */
  boolean hasListsOfLists() {
    return byRank.stream()
        .filter(delta -> !delta.removed())
        .flatMap(delta -> delta.listed().stream())
        .mapToInt(listed -> rank(listed.serial()))
        .anyMatch(rank -> rank >= 0 && !byRank.get(rank).listed().isEmpty());
  }

  public void noteOddities(Oddities oddities) {
    Sid first = byRank.getFirst().sid();
    if (!first.equals(Sid.FIRST)) {
      oddities.add(Kind.FIRST_SID, "the first delta is " + first);
    }
    for (Delta delta : inFileOrder) {
      if (!delta.removed() && byRank.get(rank(delta.serial())).line() != delta.line()) {
        oddities.add(Kind.DOUBLED_ENTRY, "delta " + delta + " stands twice in the table");
        continue;
      }
      if (!byRank.get(rank(delta.serial())).equals(delta)) {
        oddities.add(Kind.REUSED_SERIAL, "removed delta " + delta + " shares its serial");
      }
      if (!delta.removed()) {
        noteLive(delta, oddities);
      } else if (bySid.containsKey(delta.sid())) {
        oddities.add(Kind.REUSED_SID, delta.sid() + " was removed and made again");
      }
    }
  }

  private void noteLive(Delta delta, Oddities oddities) {
    if (!delta.equals(bySid.get(delta.sid()))) {
      oddities.add(Kind.DOUBLED_SID, "delta " + delta + " is hidden by a later one with its SID");
    }
    if (delta.predecessor() != 0) {
      Delta parent = byRank.get(rank(delta.predecessor()));
      if (delta.isDatedBefore(parent)) {
        oddities.add(
            Kind.DATED_BEFORE_PARENT,
            "delta " + delta.sid() + " is dated before its parent " + parent.sid());
      }
    }
    for (Listed listed : delta.listed()) {
      if (rank(listed.serial()) < 0 || listed.serial() >= delta.serial()) {
        oddities.add(
            Kind.DANGLING_LIST,
            "delta " + delta.sid() + " lists serial " + listed.serial() + ", no earlier delta");
      }
    }
  }
}
