package weft.gateway.dashboard;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import java.time.Instant;
import java.util.List;
import weft.model.ProjectName;
import weft.protocol.archive.DiscContents;
import weft.protocol.archive.FileOnDisc;
import weft.protocol.archive.ListedDisc;
import weft.protocol.archive.Plan;
import weft.protocol.operations.Diagnosis;

/** The dashboard's templates, which the build checks against these parameters. */
@CheckedTemplate(basePath = "")
final class DashboardTemplates {
  private DashboardTemplates() {}

  static native TemplateInstance dashboard(Dashboard board);

  static native TemplateInstance board(Dashboard board);

  static native TemplateInstance doctor(List<Diagnosis.Check> checks);

  static native TemplateInstance discs(List<ListedDisc> discs, String next);

  static native TemplateInstance disc(DiscContents contents, DiscLabel label, List<Button> buttons);

  static native TemplateInstance holders(ProjectName project, String path, List<FileOnDisc> found);

  static native TemplateInstance plans(List<PlanPages.Listed> plans);

  static native TemplateInstance plan(Plan plan, boolean isNew, List<String> media);

  static native TemplateInstance nextRuns(List<Instant> runs);
}
