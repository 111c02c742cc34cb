package weft.gateway.dashboard;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;

/** The dashboard's templates, which the build checks against these parameters. */
@CheckedTemplate(basePath = "")
final class Pages {
  private Pages() {}

  static native TemplateInstance dashboard(String user, Board board);

  static native TemplateInstance board(Board board);
}
