package weft.sccs.changelog;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import weft.model.Sid;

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
      Iterable<FileRevision> files,
      String comment)
      throws IOException {
    write(out, time, zone, author, files, comment, false);
  }

  /** The same for byte strings, where what is not ASCII may be part of a character and is kept. */
  static void appendBytes(
      Appendable out,
      Instant time,
      ZoneId zone,
      String author,
      List<FileRevision> files,
      String comment)
      throws IOException {
    write(out, time, zone, author, files, comment, true);
  }

  private static void write(
      Appendable out,
      Instant time,
      ZoneId zone,
      String author,
      Iterable<FileRevision> files,
      String comment,
      boolean bytes)
      throws IOException {
    out.append(TIME.format(time.atZone(zone))).append(' ');
    appendLine(out, author, false, bytes);
    for (FileRevision file : files) {
      out.append("\t* ");
      appendLine(out, file.path + " " + file.sid, false, bytes);
    }
    for (String line : comment.lines().toList()) {
      out.append("\t  ");
      appendLine(out, line, true, bytes);
    }
    out.append('\n');
  }

  private static void appendLine(Appendable out, String text, boolean keepTabs, boolean bytes)
      throws IOException {
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      int type = Character.getType(c);
      if (type == Character.LINE_SEPARATOR || type == Character.PARAGRAPH_SEPARATOR) {
        out.append("\\u").append(Integer.toHexString(c));
      } else if (type == Character.CONTROL && !(keepTabs && c == '\t') && !(bytes && c > 0x7f)) {
        out.append(c < 0x10 ? "\\x0" : "\\x").append(Integer.toHexString(c));
      } else {
        out.append(c);
      }
    }
    out.append('\n');
  }
}
