package weft.locks;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import weft.protocol.HttpApi;
import weft.protocol.ProjectName;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.Locks;
import weft.protocol.locks.Seal;
import weft.service.http.Parameters;

/** The routes of lock-service. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
public class LockResource {
  private static final String LOCKS = "api/v1/projects/{project}/locks";

  private final LockKeeper keeper;
  private final LockStore store;

  LockResource(LockKeeper keeper, LockStore store) {
    this.keeper = keeper;
    this.store = store;
  }

  @GET
  @Path(LOCKS)
  public List<Lock> list(@PathParam("project") ProjectName project) {
    return keeper.list(project);
  }

  @POST
  @Path(LOCKS)
  public Locks take(
      @PathParam("project") ProjectName project,
      @HeaderParam(HttpApi.USER_HEADER) String user,
      LockRequest request) {
    return new Locks(keeper.take(project, holder(user, request), request.paths()));
  }

  @POST
  @Path(LOCKS + "/release")
  public Locks release(
      @PathParam("project") ProjectName project,
      @HeaderParam(HttpApi.USER_HEADER) String user,
      LockRequest request) {
    return new Locks(keeper.release(project, holder(user, request), request.paths()));
  }

  @POST
  @Path("internal/seals")
  public void seal(Seal seal) {
    keeper.seal(seal);
  }

  @GET
  @Path("internal/locks")
  public List<Lock> oldest(@QueryParam("limit") @DefaultValue("100") int limit) {
    return store.oldest(Parameters.pageSize(limit));
  }

  private static Holder holder(String user, LockRequest request) {
    return new Holder(user, Parameters.required("the body", request).workspace());
  }
}
