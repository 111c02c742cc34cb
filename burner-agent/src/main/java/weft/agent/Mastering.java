package weft.agent;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.age.ArchiveKey;
import weft.disc.Archive;
import weft.disc.ArchiveHeading;
import weft.disc.Manifest;
import weft.disc.Spanning;
import weft.disc.iso.IsoImage;
import weft.protocol.archive.ArchiveCover;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.Image;
import weft.protocol.archive.Layout;
import weft.protocol.archive.Volume;
import weft.protocol.events.BurnEvent.Phase;
import weft.scratch.Scratch;
import weft.scsi.Drive;

/** Turns an order into a layout, and into an image. */
record Mastering(BurnOrder order, Materials materials) {
  /**
   * The volume's name, the copy's letter and any later attempt's number, so that no coaster has a
   * good disc's name.
   */
  static String discName(BurnOrder order) {
    AttemptId id = order.attempt();
    return order.volume().name()
        + (id.copy() == AttemptId.REMOTE
            ? "r"
            : (char) ('a' + id.copy() - 1)
                + (id.attempt() == 1 ? "" : String.valueOf(id.attempt())));
  }

  Layout layOut(long capacity) throws IOException {
    UUID job = order.attempt().job();
    try (Scratch scratch = Scratch.onDisk()) {
      Manifest files = new Manifest(scratch);
      Manifest earlier = new Manifest(scratch);
      for (BurnOrder.Source project : order.projects()) {
        materials.addFiles(job, project.name(), files);
        if (project.base() != null) {
          materials.addManifest(job, project.name(), true, earlier);
        }
      }
      Archive archive =
          Spanning.layOut(
              heading(), files, earlier, capacity, order.plan().parityDisc(), key(), scratch);
      List<Volume> volumes = new ArrayList<>();
      for (String volume : archive.volumes()) {
        volumes.add(new Volume(volume, archive.sectors(volume), archive.isParity(volume)));
      }
      return new Layout(
          volumes,
          order.projects().stream()
              .map(BurnOrder.Source::name)
              .map(
                  name ->
                      new Layout.Files(
                          name, materials.store(job, name, archive.manifest().of(name.value()))))
              .toList());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Writes {@link Materials#imageFile}. */
  Image master(String disc, Burn.Progress progress) throws IOException {
    UUID job = order.attempt().job();
    try (Scratch scratch = Scratch.onDisk()) {
      Manifest manifest = new Manifest(scratch);
      for (BurnOrder.Source project : order.projects()) {
        materials.addManifest(job, project.name(), false, manifest);
      }
      Volume volume = order.volume();
      IsoImage.Mastered image =
          new Archive(heading(), manifest, order.plan().parityDisc(), key())
              .master(
                  volume.name(),
                  disc,
                  (name, entries) -> materials.fetch(job, name, entries, progress),
                  order.burned(),
                  materials.imageFile(),
                  done ->
                      progress.advance(Phase.MASTERING, done, volume.sectors() * Drive.SECTOR, 0));
      return new Image(volume.name(), 0, image.sectors(), image.sha256(), image.volumeSha256());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private @Nullable ArchiveKey key() throws IOException {
    ArchiveCover.Key key = order.cover() == null ? null : order.cover().key();
    if (key == null && order.plan().encrypts()) {
      throw new IOException(
          "the plan encrypts, and the server has no key for this archive; cancel it, and archive again");
    }
    return key == null ? null : new ArchiveKey(key.header(), key.secret());
  }

  private ArchiveHeading heading() {
    ArchiveCover cover = order.cover();
    return new ArchiveHeading(
        order.attempt().job(),
        order.created(),
        order.plan().name(),
        order.tag(),
        order.projects().stream()
            .map(
                project ->
                    new ArchiveHeading.Project(
                        project.name().value(), project.changeset(), project.digest()))
            .toList(),
        cover == null
            ? null
            : new ArchiveHeading.Origin(cover.server(), cover.number(), cover.next()));
  }
}
