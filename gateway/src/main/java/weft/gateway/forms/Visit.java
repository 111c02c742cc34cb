package weft.gateway.forms;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Guard;
import weft.gateway.layout.Address;
import weft.gateway.layout.Html;
import weft.gateway.layout.Wording;
import weft.model.ProjectName;
import weft.protocol.accounts.Role;
import weft.service.http.CurrentRequest;

/** The request that a page is made for. Templates know it as {@code inject:visit}. */
@Named("visit")
@Singleton
public final class Visit {
  private static final String NOTICE = "weft-notice";
  private static final int NOTICE_SECONDS = 30;
  private static final int NOTICE_CHARS = 300;
  private static final Pattern IN_PROJECT =
      Pattern.compile("/projects/([A-Za-z0-9][A-Za-z0-9._-]{0,63})(/.*)?");

  /**
   * Sent by the script that shows a refusal beside its form. It goes on to the next page itself.
   */
  private static final String FROM_SCRIPT = "Weft-From-Script";

  private final CurrentRequest current;

  Visit(CurrentRequest current) {
    this.current = current;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance question(
        String question, String consequence, String verb, String action, String back, Form form);
  }

  public Account account() {
    return Guard.caller(current.context());
  }

  public boolean signedIn() {
    return Guard.signedIn(current.context()).isPresent();
  }

  public boolean readsAll() {
    return account().has(Role.READER, null);
  }

  public boolean operatesAll() {
    return account().has(Role.OPERATOR, null);
  }

  public boolean administersAll() {
    return account().has(Role.ADMINISTRATOR, null);
  }

  /** Which of the header's links the page is below. */
  public String section() {
    return current.context().normalizedPath().replaceFirst("^/([^/]*).*", "$1");
  }

  /** The project in the address, if the user may read any of it. */
  public @Nullable ProjectName project() {
    Matcher address = IN_PROJECT.matcher(current.context().normalizedPath());
    return address.matches() && account().mayReadAnyOf(new ProjectName(address.group(1)))
        ? new ProjectName(address.group(1))
        : null;
  }

  /** This server, as the browser has reached it. */
  public String origin() {
    HttpServerRequest request = current.context().request();
    return (Guard.isOverTls(request) ? "https" : "http") + "://" + request.authority();
  }

  /** What the last action did. It is shown once. */
  public String notice() {
    Cookie cookie = current.context().request().getCookie(NOTICE);
    if (cookie == null || !cookie.getValue().matches("([0-9a-f]{2})+")) {
      return "";
    }
    String text = new String(HexFormat.of().parseHex(cookie.getValue()), UTF_8);
    current.context().response().headers().add("Set-Cookie", NOTICE + "=; Path=/; Max-Age=0");
    return text;
  }

  /** Goes to the page that the parameter {@code back} names, or else to that one. */
  public Response done(String page, String notice) {
    RoutingContext context = current.context();
    return Response.status(
            context.request().getHeader(FROM_SCRIPT) == null
                ? Response.Status.SEE_OTHER
                : Response.Status.NO_CONTENT)
        .header("Location", back(page))
        .header(
            "Set-Cookie",
            "%s=%s; Path=/; Max-Age=%d; HttpOnly; SameSite=Lax"
                .formatted(
                    NOTICE,
                    HexFormat.of().formatHex(Wording.cut(notice, NOTICE_CHARS).getBytes(UTF_8)),
                    NOTICE_SECONDS))
        .build();
  }

  public static boolean isConfirmed(Form form) {
    return form.checked("confirmed");
  }

  /** For what cannot be undone. The answer sends the same form again, as {@link #isConfirmed}. */
  public Response ask(Form form, String question, String consequence, String verb, String page)
      throws IOException {
    return Html.page(
        Templates.question(
            question, consequence, verb, current.context().request().uri(), back(page), form));
  }

  private String back(String otherwise) {
    return Address.ownOr(current.context().request().getParam("back"), otherwise);
  }
}
