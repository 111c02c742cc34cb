package weft.history.imports;

import java.util.ArrayList;
import java.util.List;
import weft.protocol.history.ImportReport;
import weft.protocol.history.Project;

/** What an import has to tell its user. */
final class Findings {
  private final List<ImportReport.Note> oddities = new ArrayList<>();
  private final List<ImportReport.Note> unreadable = new ArrayList<>();
  private final List<ImportReport.Note> leftOut = new ArrayList<>();
  private int keywordFiles;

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
    return new ImportReport(
        project, histories, plainFiles, revisions, keywordFiles, oddities, unreadable, leftOut);
  }
}
