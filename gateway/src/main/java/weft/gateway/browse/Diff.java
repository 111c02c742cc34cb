package weft.gateway.browse;

import java.util.ArrayList;
import java.util.List;
import weft.model.Changeset;
import weft.protocol.history.FileDiff;

/** One change of a changeset, with its lines numbered. {@code address} shows the whole file. */
record Diff(FileDiff file, String address, List<Row> rows, long added, long removed) {
  /**
   * {@code style} is hunk, same, added or removed. A number is empty where that side has no line.
   */
  record Row(String style, String before, String after, String sign, String text) {}

  static Diff of(FileDiff file, Changeset changeset, PageLocation place) {
    List<Row> rows = new ArrayList<>();
    for (FileDiff.Hunk hunk : file.hunks()) {
      int before = hunk.oldStart();
      int after = hunk.newStart();
      rows.add(
          new Row(
              "hunk",
              "",
              "",
              "",
              "@@ -" + span(hunk, before, '+') + " +" + span(hunk, after, '-') + " @@"));
      for (String line : hunk.lines()) {
        String text = Listing.display(line.substring(1).replaceFirst("\r\\z", ""));
        rows.add(
            switch (line.charAt(0)) {
              case '+' -> new Row("added", "", String.valueOf(after++), "+", text);
              case '-' -> new Row("removed", String.valueOf(before++), "", "-", text);
              default ->
                  new Row("same", String.valueOf(before++), String.valueOf(after++), "", text);
            });
      }
    }
    Changeset.Change change = file.change();
    long held = changeset.number() - (change.kind() == Changeset.Kind.DELETE ? 1 : 0);
    String address =
        place.link(
            "file",
            "path",
            change.entry().path(),
            "at",
            changeset.branch() + "@" + held,
            "sid",
            change.kind() == Changeset.Kind.ASIDE ? change.entry().sid() : null);
    return new Diff(file, address, rows, count(rows, "added"), count(rows, "removed"));
  }

  private static long count(List<Row> rows, String style) {
    return rows.stream().filter(row -> row.style.equals(style)).count();
  }

  /** One side's lines, as a unified diff spells them. */
  private static String span(FileDiff.Hunk hunk, int start, char otherSide) {
    long lines = hunk.lines().stream().filter(line -> line.charAt(0) != otherSide).count();
    return lines == 1 ? String.valueOf(start) : (lines == 0 ? start - 1 : start) + "," + lines;
  }
}
