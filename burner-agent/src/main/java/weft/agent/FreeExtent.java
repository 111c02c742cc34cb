package weft.agent;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.disc.AppendedSession;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.Disc;
import weft.scsi.Drive;
import weft.scsi.Tray;

/**
 * Where on the loaded disc an order can go.
 *
 * @param base the sector at which the write starts
 * @param free how many sectors an image may have
 * @param capacity the same, on a blank of its kind
 */
record FreeExtent(String medium, long base, long free, long capacity) {
  /** A write is padded to whole blocks. */
  private static final int LARGEST_BLOCK = 32;

  /**
   * Empty unless the disc is a blank of the plan's medium; or is {@code known}, with all the
   * sessions that the catalogue knows and no other.
   */
  static Optional<FreeExtent> in(Drive drive, BurnOrder order, @Nullable Disc known)
      throws IOException {
    Optional<FreeExtent> room =
        switch (drive.inspect()) {
          case Tray.Blank(String medium, long free)
              when known == null && (!order.appends() || drive.takesSessions()) ->
              Optional.of(of(order, medium, 0, free));
          case Tray.Open(String medium, long next, long free)
              when known != null
                  && known.images().size() < AppendedSession.MOST_SESSIONS
                  && drive.trackStarts().size() == known.images().size() ->
              Optional.of(of(order, medium, next, free));
          default -> Optional.empty();
        };
    return room.filter(
        found -> order.plan().medium() == null || order.plan().medium().equals(found.medium));
  }

  private static FreeExtent of(BurnOrder order, String medium, long base, long free) {
    long usable =
        free / LARGEST_BLOCK * LARGEST_BLOCK - (order.appends() ? AppendedSession.MOST_SECTORS : 0);
    return new FreeExtent(medium, base, usable, base + usable);
  }

  /** What a person should do for an order that no disc here can take. */
  static String wishOf(BurnOrder order) {
    String medium =
        requireNonNullElse(order.plan().medium(), order.appends() ? "write-once disc" : "disc");
    String size =
        order.volumes().isEmpty()
            ? ""
            : " of at least "
                + Math.ceilDiv(
                    (order.volume().sectors()
                            + (order.appends() ? AppendedSession.MOST_SECTORS : 0))
                        * Drive.SECTOR,
                    1_000_000)
                + " MB";
    return "load a blank "
        + medium
        + size
        + (order.appendable().isEmpty()
            ? ""
            : ", or " + order.appendable().getFirst().name() + " if it has room");
  }
}
