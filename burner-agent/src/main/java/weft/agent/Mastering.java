package weft.agent;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import weft.disc.Archive;
import weft.disc.Heading;
import weft.disc.Manifest;
import weft.disc.Spanning;
import weft.model.ProjectName;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.Image;
import weft.protocol.archive.Layout;
import weft.protocol.archive.StoredFile;
import weft.protocol.archive.Volume;
import weft.protocol.events.BurnEvent.Phase;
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
    List<Spanning.File> files = new ArrayList<>();
    List<Manifest.Entry> earlier = new ArrayList<>();
    for (BurnOrder.Source project : order.projects()) {
      files.addAll(materials.filesOf(order, project));
      if (project.base() != null) {
        earlier.addAll(materials.manifestOf(order, project, true));
      }
    }
    Archive archive =
        Spanning.layOut(heading(), files, earlier, capacity, order.plan().parityDisc());
    List<Volume> volumes = new ArrayList<>();
    for (String volume : archive.volumes()) {
      volumes.add(new Volume(volume, archive.sectors(volume), archive.isParity(volume)));
    }
    return new Layout(
        volumes,
        archive.manifest().stream()
            .collect(
                Collectors.groupingBy(
                    Manifest.Entry::project,
                    Collectors.mapping(
                        entry ->
                            new StoredFile(
                                entry.path(),
                                entry.sha256(),
                                entry.size(),
                                entry.executable(),
                                entry.volume(),
                                entry.part()),
                        Collectors.toList())))
            .entrySet()
            .stream()
            .map(project -> new Layout.Files(new ProjectName(project.getKey()), project.getValue()))
            .toList());
  }

  /** Writes {@link Materials#imageFile}. */
  Image master(String disc, Burn.Progress progress) throws IOException {
    List<Manifest.Entry> manifest = new ArrayList<>();
    for (BurnOrder.Source project : order.projects()) {
      manifest.addAll(materials.manifestOf(order, project, false));
    }
    Volume volume = order.volume();
    Archive.Mastered image =
        new Archive(heading(), manifest, order.plan().parityDisc())
            .master(
                volume.name(),
                disc,
                entries -> materials.fetch(order, entries, progress),
                order.burned(),
                materials.imageFile(),
                done ->
                    progress.advance(Phase.MASTERING, done, volume.sectors() * Drive.SECTOR, 0));
    return new Image(volume.name(), 0, image.sectors(), image.sha256(), image.volumeSha256());
  }

  private Heading heading() {
    return new Heading(
        order.attempt().job(),
        order.created(),
        order.plan().name(),
        order.tag(),
        order.projects().stream()
            .map(
                project ->
                    new Heading.Project(
                        project.name().value(), project.changeset(), project.digest()))
            .toList());
  }
}
