package weft.gateway.admin;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.gateway.forms.Form;
import weft.gateway.forms.Visit;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.routes.UsersApi;
import weft.protocol.routes.WebhooksApi;
import weft.protocol.webhooks.ProjectHook;

/** The page of the webhooks. */
@Path("/")
@Produces(ErrorPage.HTML)
public class HookPages {
  private final WebhooksApi hooks;
  private final UsersApi users;
  private final Visit visit;

  HookPages(WebhooksApi hooks, UsersApi users, Visit visit) {
    this.hooks = hooks;
    this.users = users;
    this.visit = visit;
  }

  @GET
  @Path("hooks")
  @Allow(Access.ADMINISTRATOR)
  public Response list() throws IOException {
    return page(null);
  }

  @POST
  @Path("hooks")
  @Allow(Access.ADMINISTRATOR)
  public Response add(InputStream body) throws IOException {
    Form form = Form.read(body);
    try {
      return page(
          hooks.addWebhook(
              new ProjectName(form.required("project")),
              new ProjectHook.Address(new URI(form.required("url")))));
    } catch (URISyntaxException e) {
      throw Problem.Kind.INVALID.because(
          "'" + form.text("url") + "' is not an address", "use the form https://HOST/PATH");
    }
  }

  @POST
  @Path("hooks/{hook}/remove")
  @Allow(Access.ADMINISTRATOR)
  public Response remove(@PathParam("hook") UUID hook, InputStream body) throws IOException {
    Form form = Form.read(body);
    if (!Visit.isConfirmed(form)) {
      return visit.ask(
          form,
          "Remove this webhook?",
          "Its receiver gets no more events, also none that are still waiting. A new hook gets a new secret.",
          "Remove",
          "/hooks");
    }
    hooks.removeWebhook(hook);
    return visit.done("/hooks", "The webhook is removed.");
  }

  private Response page(@Nullable ProjectHook added) throws IOException {
    return Html.page(
        AdminTemplates.hooks(
            hooks.webhooks(null, Limits.PAGE), added, users.projects(null, Limits.PAGE)));
  }
}
