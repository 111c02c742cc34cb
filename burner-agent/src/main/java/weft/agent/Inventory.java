package weft.agent;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jboss.logging.Logger;
import weft.files.FileNames;
import weft.files.IoErrors;
import weft.protocol.archive.KeptImage;

/**
 * Tells the catalogue which of the copies that are files have gone or come back, and deletes those
 * that it has retired.
 */
record Inventory(Orders orders, DiscLoader discLoader, int keepImages) {
  private static final Logger LOG = Logger.getLogger(Inventory.class);

  void checkImages() throws IOException {
    List<KeptImage> images =
        orders.images("").stream().filter(image -> image.store() == null).toList();
    for (KeptImage image : images) {
      if (image.discard() && discLoader instanceof SimulatedLoader loader) {
        SimulatedLoader.delete(loader.own(image.location()));
      }
    }
    report(images, image -> !image.discard() && isThere(image));
    if (keepImages > 0 && discLoader instanceof SimulatedLoader loader) {
      loader.deleteOldFailures(keepImages);
    }
  }

  /** The loader's directory may have been moved with the rest of the stack. */
  private boolean isThere(KeptImage image) {
    return Files.exists(Path.of(image.location()))
        || (discLoader instanceof SimulatedLoader loader
            && Files.exists(loader.own(image.location())));
  }

  /** A copy counts only while its store is the one that is there. */
  void checkRemote(Optional<RemoteCopies> remote) throws IOException {
    String id = remote.isEmpty() ? null : remote.get().look().id();
    // The catalogue first, so that each copy that it has was in the store before the listing.
    List<KeptImage> copies =
        orders.images(requireNonNullElse(id, "")).stream()
            .filter(image -> image.store() != null)
            .toList();
    if (remote.isPresent() && !Objects.equals(id, remote.get().look().id())) {
      return;
    }
    for (KeptImage copy : copies) {
      if (copy.discard() && Objects.equals(copy.store(), id)) {
        try {
          remote.orElseThrow().files().delete(FileNames.baseName(copy.location()));
        } catch (IOException e) {
          LOG.warnf(
              "%s is no longer needed, and cannot be deleted: %s",
              copy.location(), IoErrors.describe(e));
        }
      }
    }
    Set<String> names =
        id == null || copies.isEmpty() ? Set.of() : remote.orElseThrow().files().names();
    report(
        // One that waits for its deletion in a store that is away has not been deleted.
        copies.stream()
            .filter(copy -> !copy.discard() || Objects.equals(copy.store(), id))
            .toList(),
        copy ->
            Objects.equals(copy.store(), id)
                && names.contains(FileNames.baseName(copy.location())));
  }

  private void report(List<KeptImage> images, Predicate<KeptImage> isThere) {
    List<String> missing = new ArrayList<>();
    List<String> found = new ArrayList<>();
    for (KeptImage image : images) {
      if (isThere.test(image) == image.missing()) {
        (image.missing() ? found : missing).add(image.name());
      }
    }
    if (!missing.isEmpty() || !found.isEmpty()) {
      orders.report(new KeptImage.Changes(missing, found));
    }
  }
}
