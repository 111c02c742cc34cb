package weft.agent;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import weft.agent.Journal.Stage;
import weft.files.IoErrors;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Image;
import weft.scsi.DeviceName;
import weft.scsi.Drive;
import weft.scsi.Tray;

/** Takes attempts from claim to result, one at a time, and never writes one of them twice. */
final class Worker {
  private static final Logger LOG = Logger.getLogger(Worker.class);

  private final Orders orders;
  private final Journal journal;
  private final Materials materials;
  private final Reports reports;
  private final Station station;
  private final Feeder feeder;
  private final Optional<Remote> remote;

  /** How an attempt at a disc ended. {@code intent} is null if it touched none. */
  private record Outcome(
      boolean verified,
      @Nullable String message,
      String medium,
      boolean appendable,
      Burn.@Nullable Intent intent) {}

  Worker(
      Orders orders,
      Journal journal,
      Materials materials,
      Reports reports,
      Station station,
      Optional<Remote> remote) {
    this.orders = orders;
    this.journal = journal;
    this.materials = materials;
    this.reports = reports;
    this.station = station;
    this.remote = remote;
    feeder = station.feeder();
  }

  /**
   * Settles the attempts that are already this agent's, then takes open ones, until none can go on.
   * An outage throws, and leaves the attempt for the next round.
   */
  void round() throws IOException {
    List<BurnOrder> waiting = new ArrayList<>();
    while (step(waiting)) {
      station.wishFor(null);
      waiting.clear();
    }
    station.wishFor(waiting.isEmpty() ? null : Room.wishOf(waiting.getFirst()));
  }

  /** Each step changes what the next orders say, so they are asked for anew. */
  private boolean step(List<BurnOrder> waiting) throws IOException {
    List<BurnOrder> mine = orders.mine();
    // Until our results are recorded, the catalogue's list of a disc's sessions is behind.
    List<BurnOrder> open =
        orders.open().stream().filter(order -> mine.isEmpty() || !order.appends()).toList();
    for (BurnOrder order : Stream.concat(mine.stream(), open.stream()).toList()) {
      if (station.occupy(() -> advance(order, waiting))) {
        return true;
      }
    }
    return false;
  }

  private boolean advance(BurnOrder order, List<BurnOrder> waiting) throws IOException {
    return switch (journal.stageOf(order.attempt()).orElseGet(Stage.Claimed::new)) {
      case Stage.Claimed() when order.attempt().copy() == AttemptId.REMOTE -> copyRemotely(order);
      case Stage.Claimed() -> burnOnAnyDisc(order, waiting);
      case Stage.Writing(Burn.Intent intent) -> recover(order, intent);
      case Stage.Finished _ -> {
        // An archive-service that was restored from a backup offers it anew, and gets the old
        // result.
        claim(order);
        yield false;
      }
    };
  }

  /** May be repeated. It must be, where the answer to the first one was lost. */
  private boolean claim(BurnOrder order) {
    boolean ours = orders.claim(order);
    if (ours) {
      journal.claimed(order.attempt());
      station.showBurning(order.attempt());
    }
    return ours;
  }

  private boolean copyRemotely(BurnOrder order) throws IOException {
    if (remote.isEmpty() || !claim(order)) {
      return false;
    }
    Burn.Progress progress = reports.progressOf(order);
    String name = Mastering.discName(order);
    try {
      Image image = new Mastering(order, materials).master(name, progress);
      String address = remote.get().copy(image, materials.imageFile(), progress);
      return report(
          order,
          true,
          null,
          new BurnResult.Written(name, "remote copy", false, address, false, image));
    } catch (IOException e) {
      return report(order, false, IoErrors.describe(e), null);
    }
  }

  private boolean burnOnAnyDisc(BurnOrder order, List<BurnOrder> waiting) throws IOException {
    station.look();
    if (!station.isUsable()) {
      return false;
    }
    Map<String, DeviceName> atHand =
        feeder.atHand(order.appendable().stream().map(Disc::name).toList());
    for (Disc known : order.appendable()) {
      DeviceName device = atHand.get(known.name());
      if (device != null && burnOn(order, device, known, waiting)) {
        return true;
      }
    }
    return burnOn(
        order,
        order.volumes().isEmpty() ? feeder.next() : feeder.load(Mastering.discName(order)),
        null,
        waiting);
  }

  /** The drive is ours from before the claim until the disc has been read back. */
  private boolean burnOn(
      BurnOrder order, DeviceName device, @Nullable Disc known, List<BurnOrder> waiting)
      throws IOException {
    Outcome outcome;
    try (Drive drive = Drive.open(device)) {
      Optional<Room> room = Room.in(drive, order, known);
      if (room.isPresent() && order.volumes().isEmpty()) {
        return layOut(order, room.get());
      } else if (room.filter(found -> order.volume().sectors() <= found.free()).isEmpty()) {
        waiting.add(order);
        return false;
      } else if (!claim(order)) {
        return false;
      }
      outcome = burn(order, drive, room.orElseThrow(), known);
    }
    return finish(order, device, outcome);
  }

  /** The first disc that can take an archive decides how large its volumes are. */
  private boolean layOut(BurnOrder order, Room room) throws IOException {
    try {
      orders.propose(order, new Mastering(order, materials).layOut(room.capacity()));
      materials.discard();
      return true;
    } catch (IOException e) {
      return claim(order) && report(order, false, IoErrors.describe(e), null);
    }
  }

  private Outcome burn(BurnOrder order, Drive drive, Room room, @Nullable Disc known) {
    Burn.Progress progress = reports.progressOf(order);
    String disc = known == null ? Mastering.discName(order) : known.name();
    Burn.Intent intent = null;
    try {
      Image image = new Mastering(order, materials).master(disc, progress);
      Burn.Ready ready =
          order.appends()
              ? Burn.asSession(
                  disc,
                  image,
                  materials.imageFile(),
                  known == null ? List.of() : known.images(),
                  room.base(),
                  order.created())
              : new Burn.Ready(new Burn.Intent(disc, image, null), materials.imageFile(), 0);
      intent = ready.intent();
      journal.writing(order.attempt(), intent);
      List<String> errors = new Burn(drive, progress).record(ready);
      return new Outcome(
          true,
          errors.isEmpty() ? null : "the disc matches, despite: " + String.join("; ", errors),
          room.medium(),
          drive.inspect() instanceof Tray.Open,
          intent);
    } catch (IOException e) {
      return new Outcome(false, IoErrors.describe(e), room.medium(), false, intent);
    }
  }

  /** The agent stopped while it was writing or reading back, so the disc decides. */
  private boolean recover(BurnOrder order, Burn.Intent intent) throws IOException {
    if (!claim(order)) {
      return false;
    }
    String cut = "the agent stopped during this burn";
    DeviceName device = feeder.reload(intent.disc());
    Outcome outcome;
    try (Drive drive = Drive.open(device)) {
      String medium = "unknown";
      try {
        Tray tray = drive.inspect();
        medium = tray.medium();
        new Burn(drive, reports.progressOf(order)).recheck(intent);
        outcome =
            new Outcome(
                true,
                cut + ", and verified the disc afterwards",
                medium,
                tray instanceof Tray.Open,
                intent);
      } catch (IOException e) {
        outcome = new Outcome(false, cut + ": " + IoErrors.describe(e), medium, false, intent);
      }
    }
    return finish(order, device, outcome);
  }

  private boolean finish(BurnOrder order, DeviceName device, Outcome outcome) throws IOException {
    Burn.Intent intent = outcome.intent;
    if (intent == null) {
      return report(order, false, outcome.message, null);
    }
    String location =
        feeder.unload(
            intent.disc(),
            device,
            outcome.verified || (intent.earlier() != null && !intent.earlier().isEmpty()));
    return report(
        order,
        outcome.verified,
        outcome.message,
        new BurnResult.Written(
            intent.disc(),
            outcome.medium,
            feeder.isSimulated(),
            location,
            outcome.appendable,
            intent.image()));
  }

  private boolean report(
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
    station.look();
    return true;
  }
}
