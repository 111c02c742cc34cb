package weft.gateway.admin;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.protocol.accounts.SignInLink;
import weft.protocol.accounts.Token;
import weft.protocol.accounts.User;
import weft.protocol.accounts.UserToken;
import weft.protocol.history.Project;
import weft.protocol.webhooks.ProjectHook;

/** The templates, which the build checks against these parameters. */
@CheckedTemplate(basePath = "admin")
final class AdminTemplates {
  private AdminTemplates() {}

  static native TemplateInstance users(List<User> users, String next, List<Project> projects);

  static native TemplateInstance user(User user, List<Token> tokens, List<Project> projects);

  static native TemplateInstance invitation(String user, SignInLink link, boolean local);

  static native TemplateInstance setup(@Nullable UserToken token, String fingerprint);

  static native TemplateInstance hooks(
      List<ProjectHook> hooks, @Nullable ProjectHook added, List<Project> projects);
}
