package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Scope;

/**
 * One archive in the catalogue.
 *
 * @param tag the tag that it is the permanent archive of
 * @param volumes empty until an agent has laid it out; a parity volume is last
 * @param number its place among its plan's archives; 0 if it has none
 * @param next when its plan was to run next
 * @param team it holds the team's part, and then need have no project
 */
public record ArchiveJob(
    UUID id,
    String plan,
    @Nullable String tag,
    List<Member> projects,
    Trigger trigger,
    State state,
    Instant created,
    List<Volume> volumes,
    List<Attempt> attempts,
    long number,
    @Nullable Instant next,
    boolean encrypted,
    boolean team) {
  /** Who asked for it. */
  public enum Trigger {
    SCHEDULE,
    OPERATOR,
    /** A copy of an earlier archive is failing or missing, or none is off the machine. */
    RENEWAL,
    /** The catalogue learnt of it from its discs. */
    FOUND
  }

  /** Where it stands. */
  public enum State {
    /** An attempt is open, and none is running. */
    QUEUED,
    BURNING,
    /** Every copy of every volume was read back. */
    VERIFIED,
    /** Three attempts at one disc failed in a row; it waits for an operator. */
    FAILED,
    /** A later archive took its place before it was finished. */
    SUPERSEDED,
    CANCELLED,
    /** Only some of its discs have been found. */
    INCOMPLETE;

    /** Whether more of it may be burned. */
    public boolean isPending() {
      return this == QUEUED || this == BURNING || this == FAILED;
    }
  }

  /**
   * A project at one changeset. Unless it is {@code full}, some of its files are on earlier discs.
   * A {@code partial} one lacks files that were damaged on the server.
   */
  public record Member(
      ProjectName name, long changeset, String digest, boolean full, boolean partial) {}

  /**
   * One claimed try at one disc. Copy 0 is the remote one. {@code result} is null while it runs.
   */
  public record Attempt(
      int volume,
      int copy,
      int attempt,
      String agent,
      Instant claimed,
      @Nullable BurnResult result) {}

  public Optional<Member> member(ProjectName project) {
    return projects.stream().filter(member -> member.name.equals(project)).findFirst();
  }

  /** What it holds, with each project put into words by {@code words}. */
  public List<String> contents(Function<Member, String> words) {
    return projects.isEmpty() ? List.of("the team's part") : projects.stream().map(words).toList();
  }

  /** As in "incremental". */
  public String kind() {
    return tag != null
        ? "permanent, for tag " + tag
        : projects.stream().allMatch(Member::full) ? "full" : "incremental";
  }

  public List<BurnResult> results() {
    return attempts.stream().flatMap(attempt -> Stream.ofNullable(attempt.result)).toList();
  }

  /** As in "attempt 2 at disc 1 of 3". */
  public String nameOf(Attempt attempt) {
    return "attempt "
        + attempt.attempt
        + (volumes.size() > 1 ? " at disc " + attempt.volume + " of " + volumes.size() : "")
        + (attempt.copy == AttemptId.REMOTE
            ? " of the remote copy"
            : attempt.copy > 1 ? " of copy " + attempt.copy : "");
  }

  /** Empty if none of its projects is left. A failure's message can name any project's files. */
  public Optional<ArchiveJob> showingOnly(Scope scope) {
    List<Member> shown = projects.stream().filter(member -> scope.includes(member.name)).toList();
    List<Attempt> told =
        shown.size() == projects.size()
            ? attempts
            : attempts.stream().map(ArchiveJob::withoutMessage).toList();
    if (scope.coversAll()) {
      return Optional.of(this);
    }
    return shown.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new ArchiveJob(
                id, plan, tag, shown, trigger, state, created, volumes, told, 0, next, encrypted,
                false));
  }

  private static Attempt withoutMessage(Attempt attempt) {
    BurnResult result = attempt.result;
    return result == null
        ? attempt
        : new Attempt(
            attempt.volume,
            attempt.copy,
            attempt.attempt,
            attempt.agent,
            attempt.claimed,
            new BurnResult(
                result.verified(),
                result.finished(),
                result.verified() ? null : "an operator of all projects can see the cause",
                result.written()));
  }
}
