package weft.agent;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.disc.AppendedSession;
import weft.files.Trees;
import weft.protocol.JsonRecord;
import weft.protocol.archive.Image;
import weft.protocol.events.BurnEvent.Phase;
import weft.scsi.Drive;
import weft.scsi.Recorder;

/** The steps that turn an image into a verified disc. It needs a drive, and no server. */
final class Burn {
  private final Drive drive;
  private final Progress progress;

  /** Is called very often, so it must not block. */
  interface Progress {
    void advance(Phase phase, long bytesDone, long bytes, int buffer);
  }

  /**
   * What it takes to recognise a disc, also after the image's file is gone.
   *
   * @param earlier the images that the disc held before; null unless it is appended to
   */
  @JsonRecord
  record Intent(String disc, Image image, @Nullable List<Image> earlier) {}

  /** What is to be written, from sector {@code base} on. */
  record Ready(Intent intent, Path file, long base) {}

  Burn(Drive drive, Progress progress) {
    this.drive = drive;
    this.progress = progress;
  }

  /** Wraps an image in a session that starts at {@code base}, and deletes the image. */
  static Ready asSession(
      String disc, Image image, Path file, List<Image> earlier, long base, Instant made)
      throws IOException {
    Path session = file.resolveSibling("session");
    AppendedSession.Night night =
        AppendedSession.write(
            disc,
            earlier.stream()
                .map(old -> new AppendedSession.Night(old.volume(), old.start(), old.sectors()))
                .toList(),
            base,
            image.volume(),
            file,
            made,
            session);
    Trees.deleteGradually(file);
    return new Ready(
        new Intent(
            disc,
            new Image(
                image.volume(),
                night.start(),
                image.sectors(),
                image.sha256(),
                image.volumeSha256()),
            earlier),
        session,
        base);
  }

  /** Writes, closes, reads back and compares. Returns the write errors that did no harm. */
  List<String> record(Ready ready) throws IOException {
    if (ready.intent.earlier != null) {
      List<String> warnings = recorder().append(ready.file, ready.base).warnings();
      recheck(ready.intent);
      return warnings;
    }
    Recorder.Verified verified = recorder().burn(ready.file);
    // The disc equals the file. This shows that the file was still what was mastered.
    if (!verified.sha256().equals(ready.intent.image.sha256())) {
      throw new IOException("verification failed: the disc in " + drive + " is not the image");
    }
    return verified.warnings();
  }

  /**
   * Passes only if the drive holds this image in a closed session, and every earlier one unharmed.
   */
  void recheck(Intent intent) throws IOException {
    if (!holds(intent.image, intent.earlier != null)) {
      throw new IOException("verification failed: the disc in " + drive + " is not the image");
    }
    for (Image image : requireNonNullElse(intent.earlier, List.<Image>of())) {
      if (!holds(image, true)) {
        throw new IOException(
            "verification failed: the earlier volume "
                + image.volume()
                + " no longer reads back from "
                + intent.disc);
      }
    }
  }

  private boolean holds(Image image, boolean appended) throws IOException {
    return recorder().digest(image.start(), image.sectors(), appended).equals(image.sha256());
  }

  private Recorder recorder() {
    return new Recorder(
        drive,
        (phase, done, sectors, buffer) -> {
          if (phase != Recorder.Phase.CLOSING) {
            progress.advance(
                phase == Recorder.Phase.VERIFYING ? Phase.VERIFYING : Phase.WRITING,
                done * Drive.SECTOR,
                sectors * Drive.SECTOR,
                buffer);
          }
        });
  }
}
