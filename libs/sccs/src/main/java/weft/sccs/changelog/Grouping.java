package weft.sccs.changelog;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.model.Sid;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

/**
 * Finds the changesets in histories that recorded each file on its own.
 *
 * <p>Deltas are replayed in time order. Each joins the latest group with its author and comment if
 * that group can come after the one with the file's previous delta, and else starts a new one. So
 * no cycle can form, and a group has a file at most once, unless the rules allow more.
 */
public final class Grouping {
  private final Scratch scratch;
  private final GroupingRules rules;
  private final ScratchMap<FileDelta> byFile;
  private long count;

  /** A group whose deltas are still in scratch space. */
  public record Found(String user, Instant time, String comment, Iterable<FileDelta> deltas) {}

  /** {@code rank} counts the deltas, and {@code file} their files, in the order of the paths. */
  private record Due(FileDelta delta, long rank, long file) {}

  /**
   * A group that may still grow.
   *
   * @param followed until one of its files has a later delta, the group can still move to the end
   */
  private record Draft(
      long id, Instant earliest, Instant latest, Instant time, long place, boolean followed) {
    boolean isAfter(@Nullable Draft other) {
      return other == null || place > other.place;
    }

    boolean spans(Instant other, GroupingRules rules) {
      return Duration.between(earliest, other).compareTo(rules.window()) <= 0
          && Duration.between(other, latest).compareTo(rules.window()) <= 0;
    }

    Draft with(Instant other) {
      return new Draft(
          id,
          other.isBefore(earliest) ? other : earliest,
          other.isAfter(latest) ? other : latest,
          time,
          place,
          followed);
    }

    Draft movedTo(long last, Instant due) {
      return new Draft(id, earliest, latest, due, last, followed);
    }

    Draft asFollowed() {
      return new Draft(id, earliest, latest, time, place, true);
    }
  }

  public Grouping(Scratch scratch, GroupingRules rules) {
    this.scratch = scratch;
    this.rules = rules;
    byFile = scratch.map(FileDelta.class);
  }

  /** {@link #groups}, for deltas that are in memory. */
  public static List<Group> group(List<FileDelta> deltas, GroupingRules rules) {
    Grouping grouping = new Grouping(Scratch.inMemory(), rules);
    deltas.forEach(grouping::add);
    return Sequences.stream(grouping.groups())
        .map(
            found ->
                new Group(
                    found.user, found.time, found.comment, Sequences.stream(found.deltas).toList()))
        .toList();
  }

  /** The order in which they are added makes no difference. */
  public void add(FileDelta delta) {
    Sid sid = delta.sid();
    byFile.put(
        Keys.of(
            delta.path(),
            delta.serial(),
            sid.release(),
            sid.level(),
            sid.branch(),
            sid.sequence(),
            delta.time(),
            delta.user(),
            delta.comment().hashCode(),
            count++),
        delta);
  }

  /** Oldest first, with each file's deltas in the order of their serials. */
  public Iterable<Found> groups() {
    ScratchMap<Draft> drafts = scratch.map(Draft.class);
    ScratchMap<FileDelta> members = scratch.map(FileDelta.class);
    ScratchMap<Long> latestByComment = scratch.map(Long.class);
    ScratchMap<Long> latestByFile = scratch.map(Long.class);
    Function<@Nullable Long, @Nullable Draft> draftOf =
        id -> id == null ? null : drafts.get(Keys.of(id));
    long nextPlace = 0;
    for (Due due : inReplayOrder()) {
      Instant time = due.delta.time();
      String comment = Keys.of(due.delta.user(), due.delta.comment());
      Draft previous = draftOf.apply(latestByFile.get(Keys.of(due.file)));
      Draft draft = draftOf.apply(latestByComment.get(comment));
      boolean repeats = draft != null && draft.equals(previous);
      if (draft == null
          || !draft.spans(time, rules)
          || (repeats ? !rules.repeatsFiles() : draft.followed && !draft.isAfter(previous))) {
        draft = new Draft(nextPlace, time, time, time, nextPlace++, false);
        latestByComment.put(comment, draft.id);
      } else if (!repeats && !draft.isAfter(previous)) {
        draft = draft.movedTo(nextPlace++, time);
      }
      if (previous != null && previous.id != draft.id && !previous.followed) {
        drafts.put(Keys.of(previous.id), previous.asFollowed());
      }
      drafts.put(Keys.of(draft.id), draft.with(time));
      latestByFile.put(Keys.of(due.file), draft.id);
      members.put(Keys.of(draft.id, due.rank), due.delta);
    }
    ScratchMap<Draft> byPlace = scratch.map(Draft.class);
    drafts.forEach(draft -> byPlace.put(Keys.of(draft.place), draft));
    return Sequences.map(
        byPlace,
        draft -> {
          Iterable<FileDelta> deltas = members.startingWith(Keys.of(draft.id));
          FileDelta any = deltas.iterator().next();
          return new Found(any.user(), draft.time, any.comment(), deltas);
        });
  }

  /** A delta is due at its time, but not before its file's earlier deltas, which take turns. */
  private Iterable<Due> inReplayOrder() {
    ScratchMap<Due> order = scratch.map(Due.class);
    String path = null;
    Instant due = Instant.MIN;
    long turn = 0;
    long rank = 0;
    long file = 0;
    for (FileDelta delta : byFile) {
      boolean sameFile = delta.path().equals(path);
      boolean waits = sameFile && !delta.time().isAfter(due);
      due = waits ? due : delta.time();
      turn = waits ? turn + 1 : 0;
      file += sameFile ? 0 : 1;
      order.put(Keys.of(due, turn, rank), new Due(delta, rank++, file));
      path = delta.path();
    }
    return order;
  }
}
