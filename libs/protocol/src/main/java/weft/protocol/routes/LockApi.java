package weft.protocol.routes;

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
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.Payload;
import weft.protocol.Scope;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Eviction;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockNews;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.LockedFiles;
import weft.protocol.locks.Locks;
import weft.protocol.locks.Seal;

/** The routes of lock-service. */
@Tag(name = "Locks")
@Produces(Routes.JSON)
public interface LockApi {
  String SEALS = "internal/seals";

  @GET
  @Path(Routes.PROJECT + "/locks")
  @Allow(value = Access.READER, folders = true)
  @Operation(summary = "A project's locks, oldest first", description = Routes.PAGED)
  List<Lock> locks(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @GET
  @Path(Routes.PROJECT + "/locks/record")
  @Allow(value = Access.READER, folders = true)
  @Operation(summary = "Who held what, the last to end first", description = Routes.PAGED)
  List<EndedLock> endedLocks(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("workspace") @Nullable UUID workspace,
      @QueryParam("end") EndedLock.@Nullable End end,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.PROJECT + "/locks")
  @Allow(value = Access.WRITER, folders = true)
  @Operation(summary = "Lock all of some paths, or none")
  Locks lock(@PathParam("project") ProjectName project, LockRequest request);

  @POST
  @Path(Routes.PROJECT + "/locks/release")
  @Allow(value = Access.WRITER, folders = true)
  @Operation(summary = "Free locks that the caller holds in this workspace")
  Locks unlock(@PathParam("project") ProjectName project, LockRequest request);

  @POST
  @Path(Routes.PROJECT + "/locks/evict")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Free all of one user's locks, on record")
  Locks evict(@PathParam("project") ProjectName project, Eviction eviction);

  @GET
  @Path("internal/projects/{project}/holders")
  List<String> holders(@PathParam("project") ProjectName project);

  /** The locks after the number {@code taken}, and the ended ones after {@code ended}. */
  @GET
  @Path("internal/projects/{project}/news")
  LockNews news(
      @PathParam("project") ProjectName project,
      @QueryParam("taken") long taken,
      @QueryParam("ended") long ended,
      @QueryParam("limit") int limit);

  /** Binds all of some paths to a check-in, or none. */
  @POST
  @Path(SEALS)
  void seal(Seal seal);

  @POST
  @Path("internal/oldest-locks")
  List<Lock> oldestLocks(@QueryParam("limit") @DefaultValue("100") int limit, Scope scope);

  /**
   * The tables, for the team's part of an archive. With {@code heldOnly}, just the locks that are
   * held.
   */
  @POST
  @Path("internal/team-locks")
  @Produces(Routes.BYTES)
  Payload teamLocks(@QueryParam("heldOnly") @DefaultValue("false") boolean heldOnly, Scope scope);

  /** For a project that has another name now or, without one, was deleted. It can be repeated. */
  @POST
  @Path("internal/projects/{project}/move-locks")
  void moveLocks(
      @PathParam("project") ProjectName project, @QueryParam("to") @Nullable ProjectName to);

  /** Those whose path, holder or workspace has each word of {@code q}, oldest first. */
  @GET
  @Path("internal/projects/{project}/found-locks")
  List<Lock> findLocks(
      @PathParam("project") ProjectName project,
      @QueryParam("q") String q,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("limit") int limit);

  /** Those that keep others from these files of a branch. */
  @POST
  @Path("internal/projects/{project}/locks-on")
  List<Lock> locksOn(
      @PathParam("project") ProjectName project,
      @QueryParam("branch") RefName branch,
      LockedFiles files);
}
