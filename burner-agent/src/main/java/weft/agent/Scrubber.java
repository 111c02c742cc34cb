package weft.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jboss.logging.Logger;
import weft.disc.DiscSource;
import weft.disc.Inspection;
import weft.files.IoErrors;
import weft.files.Trees;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Errands;
import weft.protocol.archive.Image;
import weft.scsi.DeviceName;
import weft.scsi.Drive;

/** Reads the discs that are due again, when they are at hand, and opens the tray when asked to. */
record Scrubber(Orders orders, RecorderState recorderState, DiskSpace space, InstantSource clock) {
  private static final Logger LOG = Logger.getLogger(Scrubber.class);

  void round() throws IOException {
    if (!recorderState.isUsable()) {
      return;
    }
    String drive = recorderState.recorder().identity();
    Errands errands = orders.errands(drive);
    if (errands.eject()) {
      recorderState.occupy(this::eject);
    }
    if (!errands.checks().isEmpty()) {
      // One disc for each turn, so that a night's burn need not wait for them all.
      recorderState.occupy(() -> readOne(errands.checks(), drive));
    }
  }

  private boolean eject() {
    try (Drive drive = Drive.open(recorderState.discLoader().next())) {
      drive.eject();
    } catch (IOException e) {
      LOG.warnf("the tray did not open: %s", IoErrors.describe(e));
    }
    orders.ejected();
    return true;
  }

  /** A reading that is not reported stays due, and is made again. */
  private boolean readOne(List<Disc> due, String identity) throws IOException {
    Map<String, DeviceName> atHand =
        recorderState.discLoader().atHand(due.stream().map(Disc::name).toList());
    for (Disc disc : due) {
      DeviceName device = atHand.get(disc.name());
      if (device != null
          && space
              .shortage(
                  disc.images().stream().mapToLong(Image::sectors).max().orElse(0),
                  Optional.empty())
              .isEmpty()) {
        List<DiscReading.Finding> findings = read(disc, device);
        orders.report(
            disc.name(),
            new DiscReading(
                UUID.randomUUID(), clock.instant(), orders.agent(), identity, findings));
        return true;
      }
    }
    return false;
  }

  private List<DiscReading.Finding> read(Disc disc, DeviceName device) throws IOException {
    Path scratch = space.workDirectory().resolve("scrub");
    Trees.delete(scratch);
    Files.createDirectories(scratch);
    List<DiscReading.Finding> findings = new ArrayList<>();
    try (Drive drive = Drive.open(device)) {
      for (Image image : disc.images()) {
        DiscSource source =
            new DiscSource(
                disc.name(),
                (first, count) -> drive.read(image.start() + first, count),
                image.sectors());
        findings.add(finding(image, Inspection.of(source, image.sha256(), scratch)));
      }
      // A disc that was taken out meanwhile has not been read.
      drive.sectors();
    } finally {
      Trees.delete(scratch);
    }
    return findings;
  }

  static DiscReading.Finding finding(Image image, Inspection found) {
    return new DiscReading.Finding(
        image.volume(),
        found.sectors(),
        found.damaged(),
        found.lost(),
        found.parityLeft(),
        found.map());
  }
}
