package weft.sccs.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import weft.sccs.SFile;
import weft.sccs.format.Delta;

/** The sections of {@code prt}'s report on one s-file. */
public final class FixedReport {
  private final String name;
  private final SFile file;
  private final OutputStream out;

  /** How much is said of each delta. */
  public enum Detail {
    SUMMARY,
    COMMENTS,
    LISTS
  }

  public FixedReport(String name, SFile file, OutputStream out) {
    this.name = name;
    this.file = file;
    this.out = out;
  }

  /** The heading is left out where each line names the file. */
  public static String heading(String name, boolean oneLineEach) {
    return oneLineEach ? "\n" : "\n" + name + ":\n";
  }

  public void deltas(DeltaRange range, Detail detail, boolean oneLineEach) throws IOException {
    for (Delta delta : range.deltas()) {
      print(oneLineEach ? name + ":\t" : "\n");
      print(String.join(oneLineEach ? " " : "\n", lines(delta, detail)) + "\n");
    }
  }

  private static List<String> lines(Delta delta, Detail detail) {
    List<String> lines = new ArrayList<>();
    lines.add(
        String.join(
            "\t",
            delta.type() + " " + delta.sid(),
            DeltaText.date(delta) + " " + DeltaText.time(delta) + " " + delta.login(),
            delta.serial() + " " + delta.predecessor(),
            DeltaText.statistics(delta)));
    if (detail == Detail.LISTS) {
      addList(lines, "Included", delta, 'i');
      addList(lines, "Excluded", delta, 'x');
      addList(lines, "Ignored", delta, 'g');
    }
    if (detail != Detail.SUMMARY) {
      DeltaText.mrs(delta).forEach(mr -> lines.add("MRs:\t" + mr));
      lines.addAll(DeltaText.comments(delta));
    }
    return lines;
  }

  private static void addList(List<String> lines, String label, Delta delta, char key) {
    if (!delta.lines(key).isEmpty()) {
      lines.add(label + ":\t" + DeltaText.serials(delta.list(key).stream()));
    }
  }

  public void users() throws IOException {
    section(" Users allowed to make deltas -- ", file.users(), "everyone");
  }

  public void flags() throws IOException {
    section("Flags --", FlagText.forPrt(file), "none");
  }

  public void description() throws IOException {
    section("Description --", file.description(), "none");
  }

  private void section(String title, List<String> lines, String ifNone) throws IOException {
    print("\n" + title + "\n");
    for (String line : lines.isEmpty() ? List.of(ifNone) : lines) {
      print("\t" + line + "\n");
    }
  }

  /** The weave, with control characters starred and text indented. */
  public void body() throws IOException {
    print("\n");
    file.copyBody(
        new OutputStream() {
          private boolean atLineStart = true;

          @Override
          public void write(int b) throws IOException {
            if (b == 1) {
              print("*** ");
            } else {
              if (atLineStart) {
                out.write('\t');
              }
              out.write(b);
            }
            atLineStart = b == '\n';
          }
        });
  }

  private void print(String text) throws IOException {
    out.write(text.getBytes(ISO_8859_1));
  }
}
