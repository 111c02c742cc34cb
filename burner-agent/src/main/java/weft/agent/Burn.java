package weft.agent;

import java.io.IOException;
import java.nio.file.Path;
import weft.disc.Archive;
import weft.protocol.events.BurnEvent.Phase;
import weft.scsi.Drive;
import weft.scsi.Recorder;
import weft.scsi.Tray;

/** The steps that turn an archive into a verified disc. It needs a drive, and no server. */
final class Burn {
  private final Drive drive;
  private final Progress progress;

  /** Is called very often, so it must not block. */
  interface Progress {
    void advance(Phase phase, long bytesDone, long bytes);
  }

  /** What it takes to recognise a disc, also after the image's file is gone. */
  record Image(long sectors, String sha256) {}

  Burn(Drive drive, Progress progress) {
    this.drive = drive;
    this.progress = progress;
  }

  /** Refuses what the blank in the drive cannot hold, so that no time or disc is spent on it. */
  void requireRoom(long bytes) throws IOException {
    if (drive.inspect() instanceof Tray.Blank(String medium, long free)
        && bytes > free * Drive.SECTOR) {
      throw new IOException(
          "the archive needs at least %d MB, and the %s in %s holds %d MB; load a larger blank"
              .formatted(
                  Math.ceilDiv(bytes, 1_000_000), medium, drive, free * Drive.SECTOR / 1_000_000));
    }
  }

  Image master(Archive archive, Path file) throws IOException {
    long bytes = archive.sectors() * Drive.SECTOR;
    requireRoom(bytes);
    return new Image(
        archive.sectors(),
        archive.writeTo(file, done -> progress.advance(Phase.MASTERING, done, bytes)));
  }

  /** Writes, closes, reads back and compares. */
  Recorder.Verified record(Image image, Path file) throws IOException {
    Recorder.Verified verified = recorder().burn(file);
    // The disc equals the file. This shows that the file was still what was mastered.
    requireSame(image, verified.sha256());
    return verified;
  }

  /** Passes only if the drive holds a closed disc with this image. */
  void recheck(Image image) throws IOException {
    requireSame(image, recorder().digest(image.sectors()));
  }

  private void requireSame(Image image, String readBack) throws IOException {
    if (!readBack.equals(image.sha256())) {
      throw new IOException("verification failed: the disc in " + drive + " is not the image");
    }
  }

  private Recorder recorder() {
    return new Recorder(
        drive,
        (phase, done, sectors) ->
            progress.advance(
                phase == Recorder.Phase.VERIFYING ? Phase.VERIFYING : Phase.WRITING,
                done * Drive.SECTOR,
                sectors * Drive.SECTOR));
  }
}
