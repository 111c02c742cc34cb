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
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.HttpApi;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.locks.EndedLock;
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
  public List<Lock> list(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    keeper.catchUp();
    return store.page(project, Objects.requireNonNullElse(after, 0L), Parameters.pageSize(limit));
  }

  @GET
  @Path(LOCKS + "/record")
  public List<EndedLock> record(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("workspace") @Nullable UUID workspace,
      @QueryParam("end") EndedLock.@Nullable End end,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    keeper.catchUp();
    return store.record(
        project,
        new LockStore.RecordFilter(path, workspace, end),
        Objects.requireNonNullElse(before, Long.MAX_VALUE),
        Parameters.pageSize(limit));
  }

  @POST
  @Path(LOCKS)
  public Locks take(
      @PathParam("project") ProjectName project,
      @HeaderParam(HttpApi.USER_HEADER) String user,
      LockRequest request) {
    return new Locks(keeper.take(holder(project, user, request), request));
  }

  @POST
  @Path(LOCKS + "/release")
  public Locks release(
      @PathParam("project") ProjectName project,
      @HeaderParam(HttpApi.USER_HEADER) String user,
      LockRequest request) {
    Holder holder = holder(project, user, request);
    if (request.exclusive() || request.takeOver() != null) {
      throw Problem.Kind.INVALID.because(
          "a release takes neither 'exclusive' nor 'takeOver'",
          "to free another's lock, take it first");
    }
    return new Locks(keeper.release(holder, request.paths()));
  }

  @POST
  @Path("internal/seals")
  public void seal(Seal seal) {
    keeper.seal(seal);
  }

  @POST
  @Path("internal/oldest-locks")
  public List<Lock> oldest(@QueryParam("limit") @DefaultValue("100") int limit, Scope scope) {
    return store.oldest(scope, Parameters.pageSize(limit));
  }

  private static Holder holder(ProjectName project, String user, LockRequest request) {
    return new Holder(
        project,
        Parameters.required("the body", request).branchOrTrunk(),
        user,
        request.workspace());
  }
}
