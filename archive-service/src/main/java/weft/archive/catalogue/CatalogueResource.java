package weft.archive.catalogue;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.archive.changelog.Changelog;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Scope;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.FileOnDisc;
import weft.service.http.Parameters;

/** The routes of the archives. */
@Path("/")
public class CatalogueResource {
  private final Catalogue catalogue;
  private final Jobs jobs;
  private final Agents agents;
  private final Manifests manifests;
  private final Changelog changelog;

  CatalogueResource(
      Catalogue catalogue, Jobs jobs, Agents agents, Manifests manifests, Changelog changelog) {
    this.catalogue = catalogue;
    this.jobs = jobs;
    this.agents = agents;
    this.manifests = manifests;
    this.changelog = changelog;
  }

  @GET
  @Path("api/v1/archives")
  public List<ArchiveJob> newest(
      @QueryParam("project") @Nullable ProjectName project,
      @QueryParam("before") @Nullable UUID before,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    List<ArchiveJob> found =
        catalogue.page(
            project == null ? Scope.ALL : new Scope(List.of(project)),
            before,
            Parameters.pageSize(limit));
    if (project != null && catalogue.newest(project, _ -> true).isEmpty()) {
      // Refuses a project that does not exist.
      changelog.catchUpIfPossible(project);
    }
    return found;
  }

  @POST
  @Path("internal/archives")
  @Consumes(MediaType.APPLICATION_JSON)
  public List<ArchiveJob> within(
      @QueryParam("before") @Nullable UUID before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      Scope scope) {
    return Catalogue.showingOnly(scope, catalogue.page(scope, before, Parameters.pageSize(limit)));
  }

  @GET
  @Path("api/v1/archives/{id}")
  public ArchiveJob job(@PathParam("id") UUID id) {
    return catalogue.require(id);
  }

  @POST
  @Path("api/v1/archives/{id}/cancel")
  public ArchiveJob cancel(@PathParam("id") UUID id) {
    return jobs.cancel(id);
  }

  @POST
  @Path("api/v1/archives/{id}/retry")
  public ArchiveRun retry(@PathParam("id") UUID id) {
    return jobs.retry(id, agents.silentAt(Instant.now()));
  }

  @GET
  @Path("api/v1/projects/{project}/discs")
  public List<FileOnDisc> find(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("before") @Nullable UUID before,
      @QueryParam("limit") @DefaultValue("20") int limit)
      throws IOException {
    newest(project, before, 1);
    return manifests.find(
        project,
        Parameters.required("the parameter path", path),
        before,
        Parameters.pageSize(limit));
  }
}
