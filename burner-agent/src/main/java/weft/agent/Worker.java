package weft.agent;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import weft.agent.Journal.Stage;
import weft.files.IoErrors;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.history.Snapshot;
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
  private final Feeder feeder;
  private final Station station;

  /** How an attempt ended. {@code image} is null if it touched no disc. */
  private record Outcome(
      boolean verified, @Nullable String message, String medium, Burn.@Nullable Image image) {}

  Worker(
      Orders orders,
      Journal journal,
      Materials materials,
      Reports reports,
      Feeder feeder,
      Station station) {
    this.orders = orders;
    this.journal = journal;
    this.materials = materials;
    this.reports = reports;
    this.feeder = feeder;
    this.station = station;
  }

  /**
   * Settles the attempts that are already this agent's, then burns open ones. An outage throws, and
   * leaves the attempt for the next round.
   */
  void round() throws IOException {
    for (BurnOrder order : orders.mine()) {
      station.occupy(() -> advance(order));
    }
    for (BurnOrder order : orders.open()) {
      station.occupy(() -> advance(order));
    }
  }

  private void advance(BurnOrder order) throws IOException {
    switch (journal.stageOf(order.attempt()).orElseGet(Stage.Claimed::new)) {
      case Stage.Claimed() -> burnIfBlank(order);
      case Stage.Writing(Burn.Image image) -> recover(order, image);
      // An archive-service that was restored from a backup offers it anew, and gets the old result.
      case Stage.Finished _ -> claim(order);
    }
  }

  /** May be repeated. It must be, where the answer to the first one was lost. */
  private boolean claim(BurnOrder order) {
    boolean ours = orders.claim(order);
    if (ours) {
      journal.claimed(order.attempt());
    }
    return ours;
  }

  private void burnIfBlank(BurnOrder order) throws IOException {
    station.look();
    if (station.recorder().need() != null) {
      return;
    }
    DeviceName device = feeder.load(order);
    Outcome outcome;
    // The drive is ours from before the claim until the disc has been read back.
    try (Drive drive = Drive.open(device)) {
      Optional<Tray.Blank> blank = station.blankIn(drive);
      if (blank.isEmpty() || !claim(order)) {
        return;
      }
      station.showBurning(order.attempt());
      outcome = burn(order, drive, blank.get().medium());
    }
    finish(order, device, outcome);
  }

  private Outcome burn(BurnOrder order, Drive drive, String medium) {
    Burn.Progress progress = reports.progressOf(order);
    Burn burn = new Burn(drive, progress);
    Burn.Image image = null;
    try {
      Snapshot snapshot = materials.snapshot(order);
      burn.requireRoom(Materials.bytesOf(snapshot.files()));
      image = burn.master(materials.fetch(order, snapshot, progress), materials.imageFile());
      journal.writing(order.attempt(), image);
      List<String> errors = burn.record(image, materials.imageFile()).warnings();
      String warning =
          errors.isEmpty() ? null : "the disc matches, despite: " + String.join("; ", errors);
      return new Outcome(true, warning, medium, image);
    } catch (IOException e) {
      return new Outcome(false, IoErrors.describe(e), medium, image);
    }
  }

  /** The agent stopped while it was writing or reading back, so the disc decides. */
  private void recover(BurnOrder order, Burn.Image image) throws IOException {
    if (!claim(order)) {
      return;
    }
    DeviceName device = feeder.reload(order);
    Outcome outcome;
    try (Drive drive = Drive.open(device)) {
      station.showBurning(order.attempt());
      outcome = recheck(order, drive, image);
    }
    finish(order, device, outcome);
  }

  private Outcome recheck(BurnOrder order, Drive drive, Burn.Image image) {
    String cut = "the agent stopped during this burn";
    String medium = "unknown";
    try {
      medium =
          switch (drive.inspect()) {
            case Tray.Closed closed -> closed.medium();
            case Tray.Unfinished open -> open.medium();
            case Tray.Blank blank -> blank.medium();
            case Tray.Unsupported _, Tray.Empty _ -> medium;
          };
      new Burn(drive, reports.progressOf(order)).recheck(image);
      return new Outcome(true, cut + ", and verified the disc afterwards", medium, image);
    } catch (IOException e) {
      return new Outcome(false, cut + ": " + IoErrors.describe(e), medium, image);
    }
  }

  private void finish(BurnOrder order, DeviceName device, Outcome outcome) throws IOException {
    Burn.Image image = outcome.image();
    BurnResult.Disc disc =
        image == null
            ? null
            : new BurnResult.Disc(
                outcome.medium(),
                feeder.isSimulated(),
                feeder.unload(order, device, outcome.verified()),
                image.sectors(),
                image.sha256());
    BurnResult result = new BurnResult(outcome.verified(), reports.now(), outcome.message(), disc);
    reports.result(order, result);
    LOG.logf(
        result.verified() ? Logger.Level.INFO : Logger.Level.WARN,
        "%s at changeset %d: %s%s%s",
        order.project(),
        order.changeset(),
        result.verified() ? "verified" : "failed",
        disc == null
            ? ""
            : (disc.simulated() ? ", simulated disc " : ", disc in ") + disc.location(),
        result.message() == null ? "" : ": " + result.message());
    materials.discard();
    station.look();
  }
}
