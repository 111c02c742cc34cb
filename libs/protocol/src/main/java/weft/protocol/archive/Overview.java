package weft.protocol.archive;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;

/** Whether the work is safe, and what needs a person. */
public record Overview(List<Safety> projects, List<Need> needs, List<Night> nights) {
  /**
   * One project's answer.
   *
   * @param safe whether {@code protection} is {@link Protection#SAFE}
   * @param waitingSince when the oldest change arrived that is on no safe copy; or, where no safe
   *     copy can be made, on no copy at all. Null if there is none
   * @param onDisc the newest archive that can be restored whole; if the project is safe, the one
   *     that makes it so
   */
  public record Safety(
      ProjectName project,
      long changeset,
      boolean safe,
      Protection protection,
      @Nullable Instant waitingSince,
      boolean overdue,
      boolean failed,
      @Nullable OnDisc onDisc) {}

  /** What a project's newest changeset would survive, from least to most. */
  public enum Protection {
    NO_COPY("on no copy"),
    /** Its only copies are simulated discs, or share the server's disk. */
    THIS_MACHINE("on this machine only"),
    /** A real disc, a bucket or a directory on another device holds it. */
    SAFE("safe");

    private final String words;

    Protection(String words) {
      this.words = words;
    }

    public String inWords() {
      return words;
    }
  }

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
    DAMAGE,
    LOW_SPACE,
    REMOTE_FAULT,
    MISSING_COPY,
    SILENT_AGENT,
    FAILING_DISC,
    FAULTY_DRIVE,
    WAITING,
    UNPROVEN_KEY,
    PURGED_CONTENT,
    NOT_SAFE,
    CLOCK,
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
}
