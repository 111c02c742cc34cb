package weft.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import weft.disc.Archive;
import weft.disc.DiscLabel;
import weft.disc.Restore;
import weft.files.Sha256;
import weft.scsi.DeviceName;
import weft.scsi.Drive;
import weft.scsi.Recorder;

/** The Java half of {@code script/test-drive-lab}. Arguments: DEVICE SOURCE SCRATCH. */
final class DriveLabCheck {
  private DriveLabCheck() {}

  private interface Step {
    void run() throws IOException;
  }

  public static void main(String[] arguments) throws IOException {
    DeviceName device = DeviceName.parse(arguments[0]);
    Path scratch = Path.of(arguments[2]);
    Path file = scratch.resolve("image");
    Burn.Image image;
    try (Drive drive = Drive.open(device)) {
      System.out.println(drive.model() + " holds " + drive.inspect().describe());
      Burn burn = new Burn(drive, (_, _, _) -> {});
      image = burn.master(archiveOf(Path.of(arguments[1]), scratch), file);
      Recorder.Verified verified = burn.record(image, file);
      if (!verified.warnings().isEmpty()) {
        throw new AssertionError(verified.warnings());
      }
      System.out.println("ok: burned and verified " + image.sectors() + " sectors");
      refused("a second open", "the drive is busy", () -> Drive.open(device).close());
    }
    try (Drive drive = Drive.open(device)) {
      Burn burn = new Burn(drive, (_, _, _) -> {});
      refused("a second burn", "with data; load a blank", () -> burn.record(image, file));
      burn.recheck(image);
      Restore.Report report =
          Restore.from(
              List.of(new Restore.Source(arguments[0], drive::read, drive.sectors())),
              scratch.resolve("restored"));
      if (!report.isComplete()) {
        throw new AssertionError(report.damage());
      }
      System.out.println("ok: restored " + report.files() + " files from the drive");
    }
  }

  private static Archive archiveOf(Path source, Path scratch) throws IOException {
    List<Archive.File> files = new ArrayList<>();
    try (Stream<Path> paths = Files.walk(source)) {
      for (Path path : paths.filter(Files::isRegularFile).toList()) {
        boolean executable =
            Files.getPosixFilePermissions(path).contains(PosixFilePermission.OWNER_EXECUTE);
        files.add(
            new Archive.File(
                source.relativize(path).toString(), path, Sha256.of(path), executable));
      }
    }
    Path changelog = Files.writeString(scratch.resolve("changelog"), "one changeset\n");
    DiscLabel.Project state = new DiscLabel.Project("lab", 1, Sha256.of(changelog));
    return new Archive(Instant.now(), List.of(new Archive.Project(state, files, changelog)));
  }

  private static void refused(String what, String cause, Step step) throws IOException {
    try {
      step.run();
    } catch (IOException e) {
      if (!e.getMessage().contains(cause)) {
        throw e;
      }
      System.out.println("ok: " + what + " is refused: " + e.getMessage());
      return;
    }
    throw new AssertionError(what + " was not refused");
  }
}
