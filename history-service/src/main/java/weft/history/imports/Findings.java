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
  private final List<ImportReport.Note> oddities = new ArrayList<>();
  private final List<ImportReport.Note> unreadable = new ArrayList<>();
  private final List<ImportReport.Note> leftOut = new ArrayList<>();
  private final Map<String, Integer> common = new TreeMap<>();
  private final List<ImportReport.Author> authors = new ArrayList<>();
  private int keywordFiles;

  void odd(String file, Oddity oddity) {
    if (oddity.kind().isCommon()) {
      count(oddity.kind().description());
    } else {
      odd(file, oddity.detail());
    }
  }

  void odd(String file, String cause) {
    oddities.add(new ImportReport.Note(file, cause));
  }

  void unreadable(String file, String cause) {
    unreadable.add(new ImportReport.Note(file, cause));
  }

  void leftOut(String file, String cause) {
    leftOut.add(new ImportReport.Note(file, cause));
  }

  void count(String oddity) {
    common.merge(oddity, 1, Integer::sum);
  }

  void authors(Map<String, Integer> deltas) {
    deltas.forEach((name, count) -> authors.add(new ImportReport.Author(name, count)));
  }

  void hasKeywords() {
    keywordFiles++;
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
        leftOut);
  }
}
