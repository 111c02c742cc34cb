package weft.model;

import org.jspecify.annotations.Nullable;
import weft.model.InvalidValueException.Reason;

/** The name of a revision: 1.2 on the trunk, where branch and sequence are 0, or 1.2.1.3. */
public record Sid(int release, int level, int branch, int sequence) implements Comparable<Sid> {
  public static final Sid FIRST = new Sid(1, 1, 0, 0);

  /** The highest number that CSSC reads in a SID. */
  private static final int CLASSIC_MAX = Short.MAX_VALUE;

  public Sid {
    if ((release | level | branch | sequence) < 0 || (branch == 0 && sequence != 0)) {
      throw notASid(release + "." + level + "." + branch + "." + sequence);
    }
  }

  /** Reads two or four numbers with dots between them. */
  public static Sid parse(String text) {
    int[] parts = new int[4];
    int count = 0;
    int from = 0;
    while (from <= text.length()) {
      int dot = text.indexOf('.', from);
      int to = dot < 0 ? text.length() : dot;
      int number = number(text, from, to);
      if (number < 0 || count == parts.length) {
        throw notASid(text);
      }
      parts[count++] = number;
      from = to + 1;
    }
    if (count != 2 && count != 4) {
      throw notASid(text);
    }
    return new Sid(parts[0], parts[1], parts[2], parts[3]);
  }

  /** The name by which Jakarta REST finds a parameter's parser. */
  public static Sid fromString(String text) {
    return parse(text);
  }

  /** The value of a run of ASCII digits, or -1 if it is anything else or too large. */
  private static int number(String text, int from, int to) {
    if (from == to || text.charAt(from) < '0' || text.charAt(from) > '9') {
      return -1;
    }
    try {
      return Integer.parseInt(text, from, to, 10);
    } catch (NumberFormatException _) {
      return -1;
    }
  }

  private static InvalidValueException notASid(String text) {
    String shown = text.length() > 60 ? text.substring(0, 60) + "..." : text;
    return new InvalidValueException(
        Reason.SID, "\"" + shown.replaceAll("\\p{Cc}", "?") + "\" is not a SID");
  }

  public boolean isTrunk() {
    return branch == 0;
  }

  /**
   * The next level or sequence. The trunk moves to the next release where CSSC could not read that.
   *
   * @throws IllegalStateException at the end of a branch or of the last release
   */
  public Sid next() {
    Sid next;
    if (!isTrunk()) {
      next = new Sid(release, level, branch, Math.min(sequence, CLASSIC_MAX) + 1);
    } else if (release > 0 && level < CLASSIC_MAX) {
      next = new Sid(release, level + 1, 0, 0);
    } else {
      next = new Sid(Math.min(release, CLASSIC_MAX) + 1, 1, 0, 0);
    }
    if (!next.isInClassicRange()) {
      throw new IllegalStateException("no SID follows " + this + ": parts end at " + CLASSIC_MAX);
    }
    return next;
  }

  public boolean isInClassicRange() {
    return release > 0 && (release | level | branch | sequence) <= CLASSIC_MAX;
  }

  @Override
  public int compareTo(Sid other) {
    if (release != other.release) {
      return Integer.compare(release, other.release);
    }
    if (level != other.level) {
      return Integer.compare(level, other.level);
    }
    if (branch != other.branch) {
      return Integer.compare(branch, other.branch);
    }
    return Integer.compare(sequence, other.sequence);
  }

  /** Spelt out, since linking a record's own takes as long as a whole command. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Sid sid && compareTo(sid) == 0;
  }

  @Override
  public int hashCode() {
    return ((sequence * 1021 + branch) * 1021 + release) * 32771 + level;
  }

  @Override
  public String toString() {
    return release + "." + level + (isTrunk() ? "" : "." + branch + "." + sequence);
  }
}
