package weft.protocol.routes;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.webhooks.ProjectHook;

/** The gateway calls a webhook's address, so only an administrator of all projects sets one. */
@Tag(name = "Webhooks")
@Produces(Routes.JSON)
public interface WebhooksApi {
  @GET
  @Path(Routes.API + "/webhooks")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "All webhooks, with their last results", description = Routes.PAGED)
  List<ProjectHook> webhooks(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.API + "/webhooks")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Post a project's changesets and locks to an address, from now on")
  ProjectHook addWebhook(@QueryParam("project") ProjectName project, ProjectHook.Address address);

  @DELETE
  @Path(Routes.API + "/webhooks/{hook}")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Remove a webhook")
  void removeWebhook(@PathParam("hook") UUID hook);
}
