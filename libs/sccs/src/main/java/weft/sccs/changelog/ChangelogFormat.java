package weft.sccs.changelog;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import weft.sccs.Sid;

/** Writes changelog entries in the form that {@code sccslog} prints. */
public final class ChangelogFormat {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss uuuu", Locale.US);

  /** A file that an entry lists. */
  public record FileRevision(String path, Sid sid) {}

  private ChangelogFormat() {}

  /**
   * Appends one entry and the blank line after it. Control characters are written as escapes such
   * as {@code \x0a}, except for a comment's tabs and line ends, so no text can forge an entry.
   */
  public static void append(
      Appendable out,
      Instant time,
      ZoneId zone,
      String author,
      List<FileRevision> files,
      String comment)
      throws IOException {
    out.append(TIME.format(time.atZone(zone))).append(' ');
    appendLine(out, author, false);
    for (FileRevision file : files) {
      out.append("\t* ");
      appendLine(out, file.path + " " + file.sid, false);
    }
    for (String line : comment.lines().toList()) {
      out.append("\t  ");
      appendLine(out, line, true);
    }
    out.append('\n');
  }

  private static void appendLine(Appendable out, String text, boolean keepTabs) throws IOException {
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      int type = Character.getType(c);
      if (type == Character.LINE_SEPARATOR || type == Character.PARAGRAPH_SEPARATOR) {
        out.append("\\u").append(Integer.toHexString(c));
      } else if (type == Character.CONTROL && !(keepTabs && c == '\t')) {
        out.append(c < 0x10 ? "\\x0" : "\\x").append(Integer.toHexString(c));
      } else {
        out.append(c);
      }
    }
    out.append('\n');
  }
}
