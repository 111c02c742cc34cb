package weft.agent;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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
  private final Attempts attempts;
  private final Orders orders;
  private final Journal journal;
  private final Materials materials;
  private final RecorderState recorderState;
  private final DiscLoader discLoader;
  private final Optional<RemoteWorker> remote;

  /** How an attempt at a disc ended. {@code intent} is null if it touched none. */
  private record Outcome(
      boolean verified,
      @Nullable String message,
      String medium,
      boolean appendable,
      Burn.@Nullable Intent intent) {}

  Worker(Attempts attempts, Optional<RemoteWorker> remote) {
    this.attempts = attempts;
    this.remote = remote;
    orders = attempts.orders();
    journal = attempts.journal();
    materials = attempts.materials();
    recorderState = attempts.recorderState();
    discLoader = recorderState.discLoader();
  }

  /**
   * Settles the attempts that are already this agent's, then takes open ones, until none can go on.
   * An outage throws, and leaves the attempt for the next round.
   */
  void round() throws IOException {
    List<BurnOrder> waiting = new ArrayList<>();
    while (step(waiting)) {
      recorderState.wishFor(null);
      waiting.clear();
    }
    recorderState.wishFor(waiting.isEmpty() ? null : FreeExtent.wishOf(waiting.getFirst()));
  }

  /** Each step changes what the next orders say, so they are asked for anew. */
  private boolean step(List<BurnOrder> waiting) throws IOException {
    List<BurnOrder> mine = orders.mine();
    // Until our results are recorded, the catalogue's list of a disc's sessions is behind.
    List<BurnOrder> open =
        orders.open().stream()
            .filter(
                order ->
                    !order.appends()
                        || mine.stream().allMatch(own -> own.attempt().copy() == AttemptId.REMOTE))
            .toList();
    if (mine.isEmpty() && open.isEmpty()) {
      // An attempt that was cut short may have been cancelled since.
      materials.discard();
      recorderState.showLowSpace(null);
    }
    for (BurnOrder order : Stream.concat(mine.stream(), open.stream()).toList()) {
      if (recorderState.occupy(() -> advance(order, waiting))) {
        return true;
      }
    }
    return false;
  }

  private boolean advance(BurnOrder order, List<BurnOrder> waiting) throws IOException {
    boolean isRemote = order.attempt().copy() == AttemptId.REMOTE;
    return switch (journal.stageOf(order.attempt()).orElseGet(Stage.Claimed::new)) {
      case Stage.Claimed() when isRemote ->
          remote.isPresent() && remote.get().advance(order, Optional.empty());
      case Stage.Claimed() -> burnOnAnyDisc(order, waiting);
      case Stage.Writing(Burn.Intent intent, _) when isRemote ->
          remote.isPresent()
              ? remote.get().advance(order, Optional.of(intent))
              : attempts.report(order, false, "the agent no longer has a remote store", null);
      case Stage.Writing writing -> recover(order, writing);
      case Stage.Finished _ -> {
        // An archive-service that was restored from a backup offers it anew, and gets the old
        // result.
        attempts.claim(order);
        yield false;
      }
    };
  }

  private boolean burnOnAnyDisc(BurnOrder order, List<BurnOrder> waiting) throws IOException {
    recorderState.look();
    if (!recorderState.isUsable()) {
      return false;
    }
    Map<String, DeviceName> atHand =
        discLoader.atHand(order.appendable().stream().map(Disc::name).toList());
    for (Disc known : order.appendable()) {
      DeviceName device = atHand.get(known.name());
      if (device != null && burnOn(order, device, known, waiting)) {
        return true;
      }
    }
    return burnOn(
        order,
        order.volumes().isEmpty() ? discLoader.next() : discLoader.load(Mastering.discName(order)),
        null,
        waiting);
  }

  /** The drive is ours from before the claim until the disc has been read back. */
  private boolean burnOn(
      BurnOrder order, DeviceName device, @Nullable Disc known, List<BurnOrder> waiting)
      throws IOException {
    Outcome outcome;
    try (Drive drive = Drive.open(device)) {
      Optional<FreeExtent> room = FreeExtent.in(drive, order, known);
      if (room.isPresent() && order.volumes().isEmpty()) {
        return layOut(order, room.get());
      } else if (room.filter(found -> order.volume().sectors() <= found.free()).isEmpty()) {
        waiting.add(order);
        return false;
      } else if (!attempts.hasRoom(
              order, device.simulatedDisc().map(disc -> disc.toAbsolutePath().getParent()))
          || !attempts.claim(order)) {
        return false;
      }
      outcome = burn(order, drive, room.orElseThrow(), known);
    }
    return finish(order, discLoader, device, outcome);
  }

  /** The first disc that can take an archive decides how large its volumes are. */
  private boolean layOut(BurnOrder order, FreeExtent room) throws IOException {
    try {
      orders.propose(order, new Mastering(order, materials).layOut(room.capacity()));
      materials.discard();
      return true;
    } catch (IOException e) {
      return attempts.claim(order) && attempts.report(order, false, IoErrors.describe(e), null);
    }
  }

  private Outcome burn(BurnOrder order, Drive drive, FreeExtent room, @Nullable Disc known) {
    Burn.Progress progress = attempts.progressOf(order);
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
      journal.writing(order.attempt(), intent, recorderState.setting());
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

  /**
   * The agent stopped while it was writing or reading back, so the disc decides. It is in the
   * recorder that was set then.
   */
  private boolean recover(BurnOrder order, Stage.Writing writing) throws IOException {
    if (!attempts.claim(order)) {
      return false;
    }
    String recorder = requireNonNullElse(writing.recorder(), recorderState.setting());
    try {
      return recheck(order, writing.intent(), DiscLoader.parse(recorder));
    } catch (IOException e) {
      if (recorder.equals(recorderState.setting())) {
        throw e;
      }
      return attempts.report(
          order,
          false,
          "the agent stopped during this burn, and its former recorder cannot be opened: "
              + IoErrors.describe(e),
          null);
    }
  }

  private boolean recheck(BurnOrder order, Burn.Intent intent, DiscLoader used) throws IOException {
    String cut = "the agent stopped during this burn";
    DeviceName device = used.reload(intent.disc());
    Outcome outcome;
    try (Drive drive = Drive.open(device)) {
      String medium = "unknown";
      try {
        Tray tray = drive.inspect();
        medium = tray.medium();
        new Burn(drive, attempts.progressOf(order)).recheck(intent);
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
    return finish(order, used, device, outcome);
  }

  private boolean finish(BurnOrder order, DiscLoader used, DeviceName device, Outcome outcome)
      throws IOException {
    Burn.Intent intent = outcome.intent;
    if (intent == null) {
      return attempts.report(order, false, outcome.message, null);
    }
    String location =
        used.unload(
            intent.disc(),
            device,
            outcome.verified || (intent.earlier() != null && !intent.earlier().isEmpty()));
    return attempts.report(
        order,
        outcome.verified,
        outcome.message,
        new BurnResult.Written(
            intent.disc(),
            outcome.medium,
            used.isSimulated(),
            location,
            outcome.appendable,
            intent.image(),
            used instanceof SimulatedLoader ? BurnResult.Written.LOADER : null,
            false));
  }
}
