package weft.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import weft.disc.Archive;
import weft.disc.ArchiveHeading;
import weft.disc.DiscSet;
import weft.disc.DiscSource;
import weft.disc.Manifest;
import weft.disc.Restore;
import weft.disc.Spanning;
import weft.disc.iso.IsoImage;
import weft.files.Sha256;
import weft.model.ManifestEntry;
import weft.protocol.archive.Image;
import weft.scratch.Scratch;
import weft.scsi.DeviceName;
import weft.scsi.Drive;
import weft.scsi.Tray;

/** The Java half of {@code script/test-drive-lab}. Arguments: once|append DEVICE SOURCE SCRATCH. */
final class DriveLabCheck {
  private static final Burn.Progress SILENT = (_, _, _, _) -> {};

  private final DeviceName device;
  private final Path source;
  private final Path scratch;

  private interface Step {
    void run() throws IOException;
  }

  private DriveLabCheck(String... arguments) {
    device = DeviceName.parse(arguments[1]);
    source = Path.of(arguments[2]);
    scratch = Path.of(arguments[3]);
  }

  public static void main(String[] arguments) throws IOException {
    DriveLabCheck check = new DriveLabCheck(arguments);
    if (arguments[0].equals("append")) {
      check.appendThreeNights();
    } else {
      check.burnOnce();
    }
    check.restore();
  }

  private void burnOnce() throws IOException {
    Burn.Ready ready =
        new Burn.Ready(new Burn.Intent("1a", master(1), null), scratch.resolve("image"), 0);
    try (Drive drive = Drive.open(device)) {
      List<String> warnings = new Burn(drive, SILENT).record(ready);
      if (!warnings.isEmpty()) {
        throw new AssertionError(warnings);
      }
      refused("a second open", "the drive is busy", () -> Drive.open(device).close());
    }
    try (Drive drive = Drive.open(device)) {
      refused(
          "a second burn", "with data; load a blank", () -> new Burn(drive, SILENT).record(ready));
      new Burn(drive, SILENT).recheck(ready.intent());
    }
  }

  /** Prints each night's image as sha256sum would. */
  private void appendThreeNights() throws IOException {
    List<Image> earlier = new ArrayList<>();
    for (int night = 1; night <= 3; night++) {
      try (Drive drive = Drive.open(device)) {
        long base = drive.inspect() instanceof Tray.Open open ? open.next() : 0;
        Burn.Ready ready =
            Burn.asSession(
                "1a",
                master(night),
                scratch.resolve("image"),
                List.copyOf(earlier),
                base,
                Instant.now());
        new Burn(drive, SILENT).record(ready);
        earlier.add(ready.intent().image());
        System.out.println(earlier.getLast().sha256() + "  " + earlier.getLast().volume() + ".iso");
      }
    }
  }

  private void restore() throws IOException {
    try (Drive drive = Drive.open(device);
        DiscSet discSet =
            DiscSet.of(
                List.of(
                    new DiscSource(
                        device.toString(), drive::read, drive.sectors(), drive.trackStarts())))) {
      Restore.Report report =
          Restore.newest(discSet, _ -> true).into(scratch.resolve("restored"), _ -> true);
      if (!report.isComplete()) {
        throw new AssertionError(report.damage());
      }
    }
  }

  private Image master(int night) throws IOException {
    List<ManifestEntry> files = new ArrayList<>();
    Map<String, Path> contents = new HashMap<>();
    try (Stream<Path> paths = Files.walk(source)) {
      for (Path path : paths.filter(Files::isRegularFile).toList()) {
        files.add(
            ManifestEntry.unplaced(
                ManifestEntry.treeOf("lab") + source.relativize(path),
                Sha256.of(path),
                Files.size(path),
                Files.getPosixFilePermissions(path).contains(PosixFilePermission.OWNER_EXECUTE)));
        contents.put(files.getLast().sha256(), path);
      }
    }
    ArchiveHeading heading =
        new ArchiveHeading(
            UUID.randomUUID(),
            Instant.now(),
            "lab",
            null,
            List.of(new ArchiveHeading.Project("lab", night, "0".repeat(64))));
    Archive archive =
        Spanning.layOut(
            heading,
            Manifest.of(Scratch.inMemory(), files),
            new Manifest(Scratch.inMemory()),
            300_000,
            false,
            null,
            Scratch.inMemory());
    String volume = archive.volumes().getFirst();
    IsoImage.Mastered image =
        archive.master(
            volume,
            "1a",
            (_, _) -> sha256 -> Files.newInputStream(contents.get(sha256)),
            List.of(),
            scratch.resolve("image"),
            _ -> {});
    return new Image(volume, 0, image.sectors(), image.sha256(), image.volumeSha256());
  }

  private static void refused(String what, String cause, Step step) throws IOException {
    try {
      step.run();
    } catch (IOException e) {
      if (!e.getMessage().contains(cause)) {
        throw e;
      }
      return;
    }
    throw new AssertionError(what + " was not refused");
  }
}
