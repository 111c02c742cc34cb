package weft.sccs.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import weft.model.Sid;
import weft.sccs.bytes.Bytes;

/** What to record about a delta. Text is stored as UTF-8, and the time to the second. */
public record NewDelta(Sid sid, String user, LocalDateTime time, String comment, List<String> mrs) {
  private static final int MAX_USER = 1024;
  private static final int MAX_COMMENT = 1024 * 1024;

  public NewDelta(Sid sid, String user, LocalDateTime time, String comment) {
    this(sid, user, time, comment, List.of());
  }

  public NewDelta {
    if (!mrs.stream().allMatch(mr -> mr.matches("[^\\x00-\\x20]+"))) {
      throw new IllegalArgumentException("an MR is one word");
    }
    if (!sid.isInClassicRange() || (sid.isTrunk() ? sid.level() : sid.sequence()) == 0) {
      throw new IllegalArgumentException(
          "a new delta cannot be " + sid + ": each part of its SID must be from 1 to 32767");
    }
    if (user.isEmpty()
        || user.length() > MAX_USER
        || user.chars().anyMatch(c -> Character.isSpaceChar(c) || Character.isISOControl(c))) {
      throw new IllegalArgumentException(
          "an s-file cannot record the user "
              + Bytes.quote(user)
              + ": a name has 1 to 1024 characters, with no white space or control characters");
    }
    if (time.getYear() < 1969 || time.getYear() > 9999) {
      throw new IllegalArgumentException(
          "an s-file cannot record the year " + time.getYear() + ", only 1969 to 9999");
    }
    if (comment.length() > MAX_COMMENT || comment.indexOf(0) >= 0) {
      throw new IllegalArgumentException(
          "an s-file cannot record a comment with a NUL or more than 1048576 characters");
    }
  }

  /** This delta's entry in a v4 delta table. */
  public byte[] entry(int serial, int predecessor, long inserted, long deleted, long unchanged) {
    String entry =
        String.format(
            Locale.ROOT,
            "\1s %s\n\1d D %s %s %s %d %d\n%s%s\1e\n",
            new LineCounts(inserted, deleted, unchanged).inTable(),
            sid,
            Timestamp.format(time),
            user,
            serial,
            predecessor,
            Commentary.lines('m', mrs),
            comment.isEmpty() ? "" : "\1c " + comment.replace("\n", "\n\1c ") + "\n");
    return entry.getBytes(UTF_8);
  }
}
