package weft.service.database;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.transaction.TransactionException;
import org.jspecify.annotations.Nullable;

/**
 * SQLite's writers, in turn. Those that queue up share one commit and its sync, and each can fail
 * alone. SQLite's own queue would have them sleep and poll.
 */
final class GroupCommit {
  private final Jdbi jdbi;
  private final long longestNanos;
  private final ReentrantLock turn = new ReentrantLock(true);
  private @Nullable Group open;

  /** {@code ended} gives what kept it from committing, if anything. */
  private record Group(Handle sql, long since, CompletableFuture<@Nullable Throwable> ended) {}

  /** A group takes no more members once it is {@code longestNanos} old. */
  GroupCommit(Jdbi jdbi, long longestNanos) {
    this.longestNanos = longestNanos;
    this.jdbi = jdbi;
  }

  /** The transaction that this thread is in. */
  @Nullable Handle current() {
    Group group = turn.isHeldByCurrentThread() ? open : null;
    return group == null ? null : group.sql();
  }

  int waiting() {
    return turn.getQueueLength();
  }

  /** A refusal waits for the commit too, since it may rest on what the others wrote. */
  <R, X extends Exception> R run(HandleCallback<R, X> transaction) throws X {
    turn.lock();
    boolean first = open == null;
    Group group;
    try {
      group = open == null ? begin() : open;
    } catch (RuntimeException | Error e) {
      turn.unlock();
      throw e;
    }
    open = group;
    boolean done = false;
    try {
      if (!first) {
        group.sql().execute("savepoint member");
      }
      R result = transaction.withHandle(group.sql());
      done = true;
      return result;
    } finally {
      leave(group, first, done);
    }
  }

  private Group begin() {
    Handle sql = jdbi.open();
    try {
      return new Group(sql.begin(), System.nanoTime(), new CompletableFuture<>());
    } catch (RuntimeException | Error e) {
      sql.close();
      throw e;
    }
  }

  private void leave(Group group, boolean first, boolean done) {
    try {
      if (first && !done) {
        abandon(group, null);
        return;
      }
      if (!first) {
        // This fails if SQLite has rolled the whole group back, as on a full disk.
        if (!done) {
          group.sql().execute("rollback to member");
        }
        group.sql().execute("release member");
      }
      if (!turn.hasQueuedThreads() || System.nanoTime() - group.since() > longestNanos) {
        group.sql().commit();
        open = null;
        group.ended().complete(null);
        group.sql().close();
      }
    } catch (RuntimeException | Error e) {
      abandon(group, e);
    } finally {
      turn.unlock();
    }
    Throwable failure = group.ended().join();
    if (failure != null) {
      throw new TransactionException("the transaction was not committed", failure);
    }
  }

  private void abandon(Group group, @Nullable Throwable cause) {
    open = null;
    group.ended().complete(cause);
    try (Handle sql = group.sql()) {
      sql.rollback();
    } catch (RuntimeException _) {
      // SQLite has rolled back by itself, and the caller has the reason.
    }
  }
}
