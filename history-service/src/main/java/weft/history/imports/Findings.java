package weft.history.imports;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import weft.protocol.history.ImportReport;
import weft.protocol.history.Project;
import weft.sccs.format.Oddity;

/** What an import has to tell its user. */
final class Findings {
  private static final int MOST_NOTES_OF_A_KIND = 10_000;

  private final List<ImportReport.Note> oddities = new ArrayList<>();
  private final List<ImportReport.Note> unreadable = new ArrayList<>();
  private final List<ImportReport.Note> leftOut = new ArrayList<>();
  private final Map<String, Integer> common = new TreeMap<>();
  private final List<ImportReport.Author> authors = new ArrayList<>();
  private int keywordFiles;
  private long checked;
  private int unlisted;

  void odd(String file, Oddity oddity) {
    if (oddity.kind().isCommon()) {
      count(oddity.kind().description());
    } else {
      odd(file, oddity.detail());
    }
  }

  void odd(String file, String cause) {
    if (!list(oddities, file, cause)) {
      count("a note that is not listed, since there are over 10,000");
    }
  }

  void unreadable(String file, String cause) {
    unlisted += list(unreadable, file, cause) ? 0 : 1;
  }

  void leftOut(String file, String cause) {
    unlisted += list(leftOut, file, cause) ? 0 : 1;
  }

  List<ImportReport.Note> leftOut() {
    return leftOut;
  }

  void count(String oddity) {
    common.merge(oddity, 1, Integer::sum);
  }

  void authors(Map<String, Integer> deltas) {
    deltas.forEach((name, count) -> authors.add(new ImportReport.Author(name, count)));
  }

  void keywords(boolean found) {
    keywordFiles += found ? 1 : 0;
  }

  /** That many revisions were read from the store, or found in the project, as they were sent. */
  void checked(int revisions) {
    checked += revisions;
  }

  ImportReport report(
      Project project, long changesets, int histories, int plainFiles, long revisions) {
    List<ImportReport.Tally> tallies =
        common.entrySet().stream()
            .map(each -> new ImportReport.Tally(each.getKey(), each.getValue()))
            .toList();
    return new ImportReport(
        project,
        changesets,
        histories,
        plainFiles,
        revisions,
        keywordFiles,
        authors,
        tallies,
        oddities,
        unreadable,
        leftOut,
        unlisted,
        checked);
  }

  private static boolean list(List<ImportReport.Note> notes, String file, String cause) {
    return notes.size() < MOST_NOTES_OF_A_KIND && notes.add(new ImportReport.Note(file, cause));
  }
}
