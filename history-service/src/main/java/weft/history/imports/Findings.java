package weft.history.imports;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import weft.protocol.history.ImportReport;
import weft.protocol.history.Project;
import weft.sccs.Oddity;

/** What an import has to tell its user. */
final class Findings {
  private final List<ImportReport.Note> oddities = new ArrayList<>();
  private final List<ImportReport.Note> unreadable = new ArrayList<>();
  private final List<ImportReport.Note> leftOut = new ArrayList<>();
  private final Map<String, Integer> common = new TreeMap<>();
  private int keywordFiles;

  void odd(String file, Oddity oddity) {
    if (oddity.kind().isCommon()) {
      common.merge(oddity.kind().description(), 1, Integer::sum);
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

  void hasKeywords() {
    keywordFiles++;
  }

  ImportReport report(Project project, int histories, int plainFiles, long revisions) {
    List<ImportReport.Tally> tallies =
        common.entrySet().stream()
            .map(each -> new ImportReport.Tally(each.getKey(), each.getValue()))
            .toList();
    return new ImportReport(
        project,
        histories,
        plainFiles,
        revisions,
        keywordFiles,
        tallies,
        oddities,
        unreadable,
        leftOut);
  }
}
