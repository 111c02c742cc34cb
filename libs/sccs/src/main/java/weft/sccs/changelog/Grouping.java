package weft.sccs.changelog;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingInt;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the changesets in histories that recorded each file on its own.
 *
 * <p>Deltas are replayed in time order. Each joins the latest group with its author and comment if
 * that group can come after the one with the file's previous delta, and else starts a new one. So
 * no cycle can form, and a group has a file at most once, unless the rules allow more.
 */
public final class Grouping {
  private static final Comparator<FileDelta> BY_FILE =
      comparing(FileDelta::path)
          .thenComparingInt(FileDelta::serial)
          .thenComparing(FileDelta::sid)
          .thenComparing(FileDelta::time)
          .thenComparing(FileDelta::user)
          .thenComparing(FileDelta::comment);

  /** A delta is due at its time, but not before its file's earlier deltas, which take turns. */
  private record Due(FileDelta delta, Instant time, int turn) {}

  private record Key(String user, String comment) {}

  private Grouping() {}

  /** Returns the groups oldest first, with each file's deltas in the order of their serials. */
  public static List<Group> group(List<FileDelta> deltas, GroupingRules rules) {
    List<Draft> drafts = new ArrayList<>();
    Map<Key, Draft> latestByKey = new HashMap<>();
    Map<String, Draft> latestByPath = new HashMap<>();
    int nextPlace = 0;
    for (Due due : inReplayOrder(deltas)) {
      FileDelta delta = due.delta;
      Key key = new Key(delta.user(), delta.comment());
      Draft previous = latestByPath.get(delta.path());
      Draft draft = latestByKey.get(key);
      if (rules.repeatsFiles()
          && draft != null
          && draft.equals(previous)
          && draft.spans(delta, rules)) {
        draft.add(delta);
        continue;
      }
      if (previous != null) {
        previous.followed = true;
      }
      if (draft == null || !draft.admits(delta, previous, rules)) {
        draft = new Draft(key, delta.time(), nextPlace++);
        drafts.add(draft);
        latestByKey.put(key, draft);
      } else if (!draft.isAfter(previous)) {
        draft.place = nextPlace++;
        draft.time = delta.time();
      }
      draft.add(delta);
      latestByPath.put(delta.path(), draft);
    }
    return drafts.stream().sorted(comparingInt(draft -> draft.place)).map(Draft::finish).toList();
  }

  private static List<Due> inReplayOrder(List<FileDelta> deltas) {
    List<Due> order = new ArrayList<>();
    Due last = null;
    for (FileDelta delta : deltas.stream().sorted(BY_FILE).toList()) {
      last =
          last != null && last.delta.path().equals(delta.path()) && !delta.time().isAfter(last.time)
              ? new Due(delta, last.time, last.turn + 1)
              : new Due(delta, delta.time(), 0);
      order.add(last);
    }
    // The sort is stable, so paths break ties.
    order.sort(comparing(Due::time).thenComparingInt(Due::turn));
    return order;
  }

  private static final class Draft {
    private final Key key;
    private final List<FileDelta> deltas = new ArrayList<>();
    private Instant earliest;
    private Instant latest;
    private Instant time;
    private int place;

    /** Until one of its files has a later delta, the group can still move to the end. */
    private boolean followed;

    Draft(Key key, Instant time, int place) {
      this.key = key;
      this.earliest = time;
      this.latest = time;
      this.time = time;
      this.place = place;
    }

    boolean isAfter(@Nullable Draft other) {
      return other == null || place > other.place;
    }

    boolean admits(FileDelta delta, @Nullable Draft previous, GroupingRules rules) {
      return (isAfter(previous) || !followed) && spans(delta, rules);
    }

    boolean spans(FileDelta delta, GroupingRules rules) {
      return Duration.between(earliest, delta.time()).compareTo(rules.window()) <= 0
          && Duration.between(delta.time(), latest).compareTo(rules.window()) <= 0;
    }

    void add(FileDelta delta) {
      deltas.add(delta);
      earliest = delta.time().isBefore(earliest) ? delta.time() : earliest;
      latest = delta.time().isAfter(latest) ? delta.time() : latest;
    }

    Group finish() {
      deltas.sort(BY_FILE);
      return new Group(key.user, time, key.comment, deltas);
    }
  }
}
