package weft.protocol.archive;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.protocol.ProjectName;

/** {@code GET /api/v1/archive-status}: whether the work is safe, and what needs a person. */
public record Overview(List<Safety> projects, List<Need> needs, List<Night> nights) {
  /**
   * One project's answer.
   *
   * @param waitingSince when the oldest change that no verified disc holds arrived; null if there
   *     is none
   * @param onDisc the newest archive whose discs can all be read
   */
  public record Safety(
      ProjectName project,
      long changeset,
      boolean safe,
      @Nullable Instant waitingSince,
      boolean overdue,
      boolean failed,
      @Nullable OnDisc onDisc) {}

  /** {@code discs} are all that a restore needs, one for each volume. */
  public record OnDisc(
      UUID archive, long changeset, Instant created, List<String> discs, boolean simulated) {}

  /**
   * Something for a person to do.
   *
   * @param subject the project, archive, agent or disc
   * @param projects those that its text may name
   */
  public record Need(
      Kind kind, String subject, String text, String action, List<ProjectName> projects) {}

  /** The alarms come first. */
  public enum Kind {
    OVERDUE,
    FAILED,
    SILENT_AGENT,
    FAILING_DISC,
    FAULTY_DRIVE,
    WAITING,
    NO_BLANK,
    CHECK_DUE,
    UNSHELVED,
    UNNEEDED;

    public boolean isAlarm() {
      return compareTo(WAITING) < 0;
    }
  }

  /** A day in UTC, by the worst of its archives. */
  public record Night(LocalDate day, Outcome outcome, int archives) {}

  /** From best to worst. */
  public enum Outcome {
    NO_RUN,
    NO_CHANGE,
    VERIFIED,
    DROPPED,
    PENDING,
    FAILED
  }

  public Overview showingOnly(Predicate<ProjectName> visible) {
    return new Overview(
        projects.stream().filter(safety -> visible.test(safety.project)).toList(),
        needs.stream().filter(need -> need.projects.stream().allMatch(visible)).toList(),
        nights);
  }
}
