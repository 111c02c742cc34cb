package weft.locks;

import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.FolderScope;
import weft.protocol.Limits;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Eviction;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockNews;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.LockedFiles;
import weft.protocol.locks.Locks;
import weft.protocol.locks.Seal;
import weft.protocol.routes.LockApi;
import weft.scratch.Sequences;
import weft.service.http.CurrentRequest;
import weft.service.http.Parameters;

/** The routes of lock-service. */
@Path("/")
public class LockResource implements LockApi {

  private final LockKeeper keeper;
  private final LockStore store;
  private final CurrentRequest current;

  LockResource(LockKeeper keeper, LockStore store, CurrentRequest current) {
    this.current = current;
    this.keeper = keeper;
    this.store = store;
  }

  @Override
  public List<Lock> locks(ProjectName project, @Nullable Long after, int limit) {
    keeper.catchUp();
    return store.page(
        project,
        current.rights().readable(),
        Objects.requireNonNullElse(after, 0L),
        Parameters.pageSize(limit));
  }

  @Override
  public List<EndedLock> endedLocks(
      ProjectName project,
      @Nullable ProjectPath path,
      @Nullable UUID workspace,
      EndedLock.@Nullable End end,
      @Nullable Long before,
      int limit) {
    keeper.catchUp();
    return store.record(
        project,
        new LockStore.RecordFilter(current.rights().readable(), path, workspace, end),
        Objects.requireNonNullElse(before, Long.MAX_VALUE),
        Parameters.pageSize(limit));
  }

  @Override
  public Locks lock(ProjectName project, LockRequest request) {
    return new Locks(keeper.take(holder(project, request), request, current.rights()));
  }

  @Override
  public Locks evict(ProjectName project, Eviction eviction) {
    return new Locks(
        keeper.evict(
            project, eviction.user(), new Lock.Takeover(current.user(), eviction.reason())));
  }

  @Override
  public List<String> holders(ProjectName project) {
    return store.holders(project, current.rights().readable());
  }

  @Override
  public Locks unlock(ProjectName project, LockRequest request) {
    Holder holder = holder(project, request);
    if (request.exclusive() || request.takeOver() != null) {
      throw Problem.Kind.INVALID.because(
          "a release takes neither 'exclusive' nor 'takeOver'",
          "to free another's lock, take it first");
    }
    return new Locks(keeper.release(holder, request.paths()));
  }

  @Override
  public LockNews news(ProjectName project, long taken, long ended, int limit) {
    return store.news(project, taken, ended, Parameters.pageSize(limit));
  }

  @Override
  public void seal(Seal seal) {
    keeper.seal(seal);
  }

  @Override
  public List<Lock> oldestLocks(int limit, Scope scope) {
    return store.oldest(scope, Parameters.pageSize(limit));
  }

  @Override
  public List<Lock> findLocks(ProjectName project, String q, @Nullable Long after, int limit) {
    keeper.catchUp();
    FolderScope readable = current.rights().readable();
    List<String> words = List.of(folded(q).strip().split("\\s+", -1));
    return Sequences.stream(
            Sequences.<Lock>paged(
                last ->
                    store.page(
                        project,
                        readable,
                        last == null ? Objects.requireNonNullElse(after, 0L) : last.number(),
                        Limits.PAGE)))
        .filter(
            lock ->
                words.stream()
                    .allMatch(
                        folded(lock.path() + "\n" + lock.user() + "\n" + lock.workspace().label())
                            ::contains))
        .limit(Parameters.pageSize(limit))
        .toList();
  }

  private static String folded(String text) {
    return ProjectPath.composed(text).toLowerCase(Locale.ROOT);
  }

  @Override
  public List<Lock> locksOn(ProjectName project, RefName branch, LockedFiles files) {
    keeper.catchUp();
    FolderScope readable = current.rights().readable();
    return store.meeting(project, branch, files.targets()).stream()
        .filter(lock -> readable.holds(lock.path()))
        .toList();
  }

  @Override
  public void moveLocks(ProjectName project, @Nullable ProjectName to) {
    store.move(project, to);
  }

  @Override
  public Payload teamLocks(boolean heldOnly, Scope scope) {
    return Payload.writtenBy(out -> store.dump(heldOnly, scope, out));
  }

  private Holder holder(ProjectName project, LockRequest request) {
    FolderScope writable = current.rights().writable();
    request.paths().forEach(path -> writable.require(path, "change"));
    return new Holder(project, request.branchOrTrunk(), current.user(), request.workspace());
  }
}
