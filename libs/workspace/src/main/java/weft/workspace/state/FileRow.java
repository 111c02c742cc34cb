package weft.workspace.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;

/**
 * A file that is simply at its base, as its table holds it. A field is decoded when it is asked
 * for.
 */
public final class FileRow {
  private final String text;
  private final int pathEnd;
  private final int stampEnd;

  /** {@code text} is the fields, with NUL between them. */
  FileRow(String text) {
    this.text = text;
    pathEnd = text.indexOf(0);
    stampEnd = text.indexOf(0, pathEnd + 1);
  }

  static FileRow of(Tracked file) {
    TreeEntry base = file.requireBase();
    return new FileRow(
        String.join(
            "\0",
            file.path().value(),
            file.stamp(),
            Long.toString(base.history()),
            base.sid().toString(),
            base.mode().name(),
            base.sha256(),
            Long.toString(base.size()),
            base.text() ? "text" : "bytes",
            Long.toString(file.asOf())));
  }

  byte[] bytes() {
    return text.getBytes(UTF_8);
  }

  public String path() {
    return text.substring(0, pathEnd);
  }

  public String stamp() {
    return text.substring(pathEnd + 1, stampEnd);
  }

  public long history() {
    return Long.parseLong(text, stampEnd + 1, text.indexOf(0, stampEnd + 1), 10);
  }

  Tracked file() {
    String[] fields = text.split("\0", -1);
    TreeEntry base =
        new TreeEntry(
            new ProjectPath(fields[0]),
            Long.parseLong(fields[2]),
            Sid.parse(fields[3]),
            Mode.valueOf(fields[4]),
            fields[5],
            Long.parseLong(fields[6]),
            fields[7].equals("text"));
    return Tracked.of(base, Long.parseLong(fields[8])).withStamp(fields[1]);
  }
}
