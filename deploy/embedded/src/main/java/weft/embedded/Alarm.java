package weft.embedded;

/** What the supervisor has to say about the part {@code subject}. */
public record Alarm(Kind kind, String subject, String text, String action) {
  /** What is wrong. */
  public enum Kind {
    PART_DOWN,
    PART_KEEPS_DYING
  }

  boolean isSameAs(Alarm other) {
    return kind == other.kind && subject.equals(other.subject);
  }
}
