package weft.gateway.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.MediaType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.annotation.Annotation;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProblemException;

/** Shows a problem to a person, where the API would answer JSON. */
public final class ErrorPage {
  public static final String HTML = "text/html;charset=UTF-8";

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance error(Problem problem, boolean inSite);
  }

  /** Whether a browser shows the reply, and no program reads it. */
  public static boolean suits(RoutingContext context) {
    String path = context.normalizedPath();
    return !path.startsWith("/api/") && !path.startsWith("/q/") && !path.equals("/live");
  }

  /**
   * {@code inSite} adds the header's links and the project's tabs, which need the current request.
   */
  public static String render(Problem problem, boolean inSite) {
    // The API's words are of no use on a page.
    Problem shown =
        problem.type().equals("about:blank")
            ? Problem.Kind.NOT_FOUND.because("there is no such page", "check the address").problem()
            : "see /q/openapi".equals(problem.hint())
                ? new ProblemException(problem).withHint("check the address").problem()
                : problem;
    return Templates.error(shown, inSite).render();
  }

  @ServerResponseFilter
  void replaceProblem(ContainerResponseContext reply, RoutingContext context) throws IOException {
    if (suits(context)
        && String.valueOf(reply.getMediaType()).startsWith(Problem.MEDIA_TYPE)
        && reply.getEntity() instanceof String json) {
      reply.setEntity(
          render(Json.read(new ByteArrayInputStream(json.getBytes(UTF_8)), Problem.class), true),
          new Annotation[0],
          MediaType.valueOf(HTML));
    }
  }
}
