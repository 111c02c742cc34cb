package weft.agent;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;

/** How every attempt begins and ends, at a disc or a remote copy. */
record Attempts(
    Orders orders,
    Journal journal,
    Materials materials,
    Reports reports,
    RecorderState recorderState,
    DiskSpace space) {
  private static final Logger LOG = Logger.getLogger(Attempts.class);

  /** If not, the heartbeat says so. */
  boolean hasRoom(BurnOrder order, Optional<Path> destination) throws IOException {
    // The encrypted pieces are a third copy, beside the content and the image.
    long sectors = order.volume().sectors() * (order.plan().encrypts() ? 3 : 2) / 2;
    Optional<String> shortage = space.shortage(sectors, destination);
    if (shortage.isPresent()) {
      // What an earlier try has fetched may be what fills the disk.
      materials.discard();
      shortage = space.shortage(sectors, destination);
    }
    recorderState.showLowSpace(shortage.orElse(null));
    return shortage.isEmpty();
  }

  /** May be repeated. It must be, where the answer to the first one was lost. */
  boolean claim(BurnOrder order) {
    boolean ours = orders.claim(order);
    if (ours) {
      journal.claimed(order.attempt());
      recorderState.showBurning(order.attempt());
    }
    return ours;
  }

  Burn.Progress progressOf(BurnOrder order) {
    return reports.progressOf(order);
  }

  boolean report(
      BurnOrder order,
      boolean verified,
      @Nullable String message,
      BurnResult.@Nullable Written written)
      throws IOException {
    reports.result(order, new BurnResult(verified, reports.now(), message, written));
    LOG.logf(
        verified ? Logger.Level.INFO : Logger.Level.WARN,
        "volume %d of archive %s: %s%s%s",
        order.attempt().volume(),
        order.attempt().job(),
        verified ? "verified" : "failed",
        written == null
            ? ""
            : (written.simulated() ? ", simulated " : ", ")
                + written.medium()
                + " at "
                + written.location(),
        message == null ? "" : ": " + message);
    materials.discard();
    recorderState.look();
    reports.sendResults();
    return true;
  }
}
