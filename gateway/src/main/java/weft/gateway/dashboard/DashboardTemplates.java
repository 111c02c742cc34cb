package weft.gateway.dashboard;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import java.util.List;
import weft.model.ProjectName;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscContents;
import weft.protocol.archive.FileOnDisc;

/** The dashboard's templates, which the build checks against these parameters. */
@CheckedTemplate(basePath = "")
final class DashboardTemplates {
  private DashboardTemplates() {}

  static native TemplateInstance dashboard(String user, Dashboard board);

  static native TemplateInstance board(Dashboard board);

  static native TemplateInstance discs(String user, List<Disc> discs, String next);

  static native TemplateInstance disc(String user, DiscContents contents);

  static native TemplateInstance holders(
      String user, ProjectName project, String path, List<FileOnDisc> found, boolean discPages);
}
