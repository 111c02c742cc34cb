package weft.locks;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Gatherers;
import org.jboss.logging.Logger;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.FolderScope;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.Texts;
import weft.protocol.accounts.Rights;
import weft.protocol.history.CheckinOutcome;
import weft.protocol.locks.EditQuestion;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.LockTarget;
import weft.protocol.locks.Seal;

/** Grants, frees and seals locks, and settles each seal that it meets on the way. */
@Singleton
final class LockKeeper {
  private static final Logger LOG = Logger.getLogger(LockKeeper.class);
  private static final int ROUNDS = 20;
  private static final int PATHS_PER_QUESTION = 2000;
  private static final DateTimeFormatter SINCE =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm 'UTC'").withZone(ZoneOffset.UTC);

  private final LockStore store;
  private final HistoryQueries checkins;

  LockKeeper(LockStore store, HistoryQueries checkins) {
    this.store = store;
    this.checkins = checkins;
  }

  List<Lock> take(Holder holder, LockRequest request, Rights rights) {
    // In parts, so that neither service holds all the paths twice more.
    List<LockTarget> targets = new ArrayList<>();
    for (List<ProjectPath> some :
        request.paths().stream().gather(Gatherers.windowFixed(PATHS_PER_QUESTION)).toList()) {
      Iterator<ProjectPath> asked = some.iterator();
      for (LockTarget target :
          checkins.targets(
              new EditQuestion(
                  holder.project(),
                  holder.branch(),
                  holder.user(),
                  rights.administrator(),
                  !request.exclusive() && !request.merging(),
                  some))) {
        ProjectPath path = asked.next();
        LockTarget shared =
            path.equals(target.path())
                ? new LockTarget(path, target.history(), target.reach())
                : target;
        targets.add(request.exclusive() ? shared.exclusively() : shared);
      }
    }
    return settling(rights.readable(), () -> store.take(holder, targets, request.takeOver()));
  }

  List<Lock> release(Holder holder, List<ProjectPath> paths) {
    return settling(FolderScope.ALL, () -> store.release(holder, paths));
  }

  List<Lock> evict(ProjectName project, String user, Lock.Takeover by) {
    return settling(FolderScope.ALL, () -> store.evict(project, user, by));
  }

  void seal(Seal seal) {
    settling(
        new FolderScope(seal.targets().stream().map(LockTarget::path).toList()),
        () -> store.seal(seal));
  }

  /** So that a listing shows no lock whose check-in has committed, even if its event is late. */
  void catchUp() {
    try {
      applyDecided();
    } catch (ProblemException e) {
      LOG.warnf("sealed locks are listed as held: %s", e.getMessage());
    }
  }

  /** Clears the seals whose event was lost, and settles those older than {@code stale}. */
  void sweep(Instant stale) {
    applyDecided();
    store.sealedBefore(stale).forEach(checkin -> apply(checkin, checkins.settle(checkin)));
  }

  private void applyDecided() {
    store.sealedBefore(Instant.now()).forEach(checkin -> apply(checkin, checkins.peek(checkin)));
  }

  /**
   * A file can be locked under another name on another branch. A refusal gives only those in {@code
   * named}.
   */
  private List<Lock> settling(FolderScope named, Supplier<LockResult> change) {
    for (int round = 0; round < ROUNDS; round++) {
      switch (change.get()) {
        case LockResult.Done(List<Lock> locks) -> {
          return locks;
        }
        case LockResult.Held(List<Lock> byOthers) ->
            throw Problem.Kind.LOCKED.because(
                Texts.lines(byOthers, lock -> describe(lock, named)), ServerReason.LOCK_HELD);
        case LockResult.Sealed(Set<UUID> seals) ->
            seals.forEach(checkin -> apply(checkin, checkins.settle(checkin)));
      }
    }
    throw Problem.Kind.UNAVAILABLE.because(
        "these files are being checked in without a pause", "try again");
  }

  private void apply(UUID checkin, CheckinOutcome.State outcome) {
    switch (outcome) {
      case COMMITTED -> store.committed(checkin);
      case ABORTED -> store.aborted(checkin);
      case UNDECIDED -> {}
    }
  }

  private static String describe(Lock lock, FolderScope named) {
    Lock.Takeover takeover = lock.takeover();
    return "%s is locked by %s in %s since %s"
            .formatted(
                named.holds(lock.path()) ? lock.path() : "one of the files, under another name,",
                lock.user(),
                lock.workspace().label(),
                SINCE.format(lock.since()))
        + (lock.idle() ? ", and is idle" : "")
        + (lock.reach() == Lock.Reach.ALL_BRANCHES
            ? "; it cannot be merged, so the lock on " + lock.branch() + " holds on all branches"
            : "")
        + (takeover == null
            ? ""
            : "; it was taken from "
                + takeover.user()
                + ": "
                + takeover.reason().replaceAll("\\R", " "));
  }
}
