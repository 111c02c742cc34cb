package weft.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jboss.logging.Logger;
import weft.age.ArchiveKey;
import weft.age.Identities;
import weft.disc.DiscSet;
import weft.disc.DiscSource;
import weft.disc.StoredFiles;
import weft.disc.StoredImage;
import weft.files.IoErrors;
import weft.files.Trees;
import weft.model.ProjectName;
import weft.protocol.FileBatches;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Healing;
import weft.scsi.DeviceName;
import weft.scsi.Drive;

/** Sends the server its damaged objects back, from the remote store or a disc that is at hand. */
record Healer(
    Orders orders, RecorderState recorderState, Optional<RemoteCopies> remote, Path workDirectory) {
  private static final Logger LOG = Logger.getLogger(Healer.class);
  private static final long BYTES_AT_ONCE = 256 << 20;

  void round() throws IOException {
    // An errand has only a page of objects, so it goes on while that helps.
    for (boolean helped = true; helped; ) {
      helped = false;
      for (Healing.Errand errand : orders.archive().healings()) {
        helped |= heal(errand);
      }
    }
  }

  private boolean heal(Healing.Errand errand) throws IOException {
    Healing healing = errand.healing();
    Set<String> left = new HashSet<>(healing.digests());
    List<DiscSource> copies = new ArrayList<>();
    for (Disc copy : healing.copies()) {
      String volume = copy.images().getFirst().volume();
      if (copy.inRemoteStore()
          && remote.isPresent()
          && copy.location().equals(remote.get().files().addressOf(volume + ".iso"))) {
        copies.add(StoredImage.of(remote.get().files(), volume));
      }
    }
    send(errand, copies, left);
    List<String> discs =
        healing.copies().stream().filter(copy -> !copy.inRemoteStore()).map(Disc::name).toList();
    if (!left.isEmpty() && !discs.isEmpty() && recorderState.isUsable()) {
      recorderState.occupy(
          () -> {
            for (Map.Entry<String, DeviceName> disc :
                recorderState.discLoader().atHand(discs).entrySet()) {
              try (Drive drive = Drive.open(disc.getValue())) {
                send(
                    errand,
                    List.of(
                        new DiscSource(
                            disc.getKey(), drive::read, drive.sectors(), drive.trackStarts())),
                    left);
              }
            }
            return true;
          });
    }
    return left.size() < healing.digests().size();
  }

  /** Takes those that it has sent out of {@code left}. */
  private void send(Healing.Errand errand, List<DiscSource> sources, Set<String> left)
      throws IOException {
    if (sources.isEmpty() || left.isEmpty()) {
      return;
    }
    Path folder = workDirectory.resolve("heal");
    Trees.delete(folder);
    Identities keys =
        Identities.of(
            errand.keys().stream().map(key -> new ArchiveKey(key.header(), key.secret())).toList());
    ProjectName project = errand.healing().project();
    try (DiscSet discs = DiscSet.of(sources, keys);
        FileBatches batches =
            new FileBatches(
                Files.createDirectories(folder),
                BYTES_AT_ONCE,
                bundle ->
                    orders.archive().withTimeout(Duration.ofHours(6)).healed(project, bundle))) {
      Set<String> lacking = new StoredFiles(discs).find(left, folder.resolve("next"), batches::add);
      batches.flush();
      LOG.infof(
          "%d damaged objects of %s were taken back from %s",
          left.size() - lacking.size(), project, sources.getFirst().name());
      left.retainAll(lacking);
    } catch (IOException e) {
      LOG.warnf("%s cannot heal %s: %s", sources.getFirst().name(), project, IoErrors.describe(e));
    } finally {
      Trees.delete(folder);
    }
  }
}
