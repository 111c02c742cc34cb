package weft.agent;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.jboss.logging.Logger;
import weft.bucket.OutageException;
import weft.files.IoErrors;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;

/**
 * Takes an attempt at a remote copy from claim to result. An outage of the store is waited out, and
 * is not a failed attempt.
 */
final class RemoteWorker {
  private static final Logger LOG = Logger.getLogger(RemoteWorker.class);

  private final RemoteCopies remote;
  private final Attempts attempts;
  private final Backoff pause;

  RemoteWorker(RemoteCopies remote, Attempts attempts, Backoff pause) {
    this.remote = remote;
    this.attempts = attempts;
    this.pause = pause;
  }

  /**
   * Says whether the attempt has ended. {@code sent} is what an earlier try has uploaded, and need
   * only be read back.
   */
  boolean advance(BurnOrder order, Optional<Burn.Intent> sent) throws IOException {
    try {
      if (!pause.isOver()
          || remote.look().fault() != null
          || (sent.isEmpty() && !attempts.hasRoom(order, remote.files().folder()))
          || !attempts.claim(order)) {
        return false;
      }
      return copy(order, sent);
    } catch (OutageException e) {
      LOG.warnf("the remote copy of archive %s waits: %s", order.attempt().job(), e.getMessage());
      pause.failed();
      return false;
    }
  }

  private boolean copy(BurnOrder order, Optional<Burn.Intent> sent) throws IOException {
    Burn.Progress progress = attempts.progressOf(order);
    BurnResult.Written written;
    try {
      written = remote.verify(sent.isPresent() ? sent.get() : send(order, progress), progress);
    } catch (OutageException e) {
      throw e;
    } catch (IOException e) {
      return attempts.report(order, false, IoErrors.describe(e), null);
    }
    pause.succeeded();
    return attempts.report(order, true, null, written);
  }

  private Burn.Intent send(BurnOrder order, Burn.Progress progress) throws IOException {
    String name = Mastering.discName(order);
    Burn.Intent intent =
        new Burn.Intent(
            name, new Mastering(order, attempts.materials()).master(name, progress), null);
    remote.put(
        intent.image(),
        attempts.materials().imageFile(),
        order.plan().lockedUntil(Instant.now()),
        progress);
    attempts.journal().writing(order.attempt(), intent, null);
    return intent;
  }
}
