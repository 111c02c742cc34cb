package weft.scsi;

import static weft.scsi.Drive.SECTOR;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.scsi.command.Medium;
import weft.scsi.command.ScsiException;
import weft.scsi.recording.Mode;
import weft.scsi.recording.Recording;
import weft.scsi.recording.Session;
import weft.scsi.recording.Settings;
import weft.scsi.recording.Track;

/** Records data discs. A burn counts only once it is closed, read back and compared. */
public final class Recorder {
  private static final Settings SETTINGS =
      new Settings(
          Mode.TAO, Set.of(Settings.Option.BURN_FREE), 64 << 10, 8 << 20, 0, Settings.NO_BREAK);

  private final Drive drive;

  private final Progress progress;

  /** The steps of a burn, in their order. */
  public enum Phase {
    WRITING,
    CLOSING,
    VERIFYING
  }

  /** Is called after every transfer, so it must not block. */
  @FunctionalInterface
  public interface Progress {
    void advance(Phase phase, long sectorsDone, long sectors);
  }

  /** A good disc: the digest of what was read back, and the write errors that did it no harm. */
  public record Verified(String medium, String sha256, List<String> warnings) {}

  public Recorder(Drive drive, Progress progress) {
    this.drive = drive;

    this.progress = progress;
  }

  /** Writes an image to a blank, closes the disc and compares it. Any other outcome throws. */
  public Verified burn(Path image) throws IOException {
    long sectors = sectorsOf(image);
    lockTray(true);
    try {
      Medium medium = requireBlank();
      List<String> errors = write(image, sectors, medium);
      try {
        return new Verified(medium.title(), compare(image, sectors), List.copyOf(errors));
      } catch (IOException e) {
        String earlier = errors.isEmpty() ? "" : ", after " + errors.getFirst();
        throw new IOException("verification failed: " + IoErrors.describe(e) + earlier, e);
      }
    } finally {
      lockTray(false);
    }
  }

  /** The SHA-256 of a closed disc's first sectors, read from the medium. */
  public String digest(long sectors) throws IOException {
    drive.requireClosed();
    MessageDigest digest = Sha256.newDigest();
    for (long first = 0; first < sectors; first += Drive.SECTORS_PER_READ) {
      digest.update(readBack(first, sectors));
    }
    return Sha256.hex(digest);
  }

  private static long sectorsOf(Path image) throws IOException {
    long size = Files.size(image);
    if (size == 0 || size % SECTOR != 0) {
      throw new IOException(image + " is not a disc image: it is not whole sectors of 2048 bytes");
    }
    return size / SECTOR;
  }

  private Medium requireBlank() throws IOException {
    Tray tray = drive.inspect();
    if (!(tray instanceof Tray.Blank)) {
      throw new IOException(drive + " holds " + tray.describe() + "; load a blank");
    }
    drive.requireUnused();
    return drive.device().queries().medium();
  }

  /**
   * Returns the errors that drives also report for discs that are fine, so the read-back has the
   * last word.
   */
  private List<String> write(Path image, long sectors, Medium medium) throws IOException {
    Session session = Session.of(List.of(Track.data(() -> Files.newInputStream(image), sectors)));
    try (Recording recording =
        new Recording(drive.device(), medium, session, SETTINGS, () -> false)) {
      recording.write(
          (_, done, _, _) -> progress.advance(Phase.WRITING, Math.min(done, sectors), sectors));
      progress.advance(Phase.CLOSING, sectors, sectors);
      recording.fixate();
      return recording.doubts().stream().map(IoErrors::describe).toList();
    }
  }

  private String compare(Path image, long sectors) throws IOException {
    drive.requireClosed();
    MessageDigest digest = Sha256.newDigest();
    try (InputStream in = Files.newInputStream(image)) {
      for (long first = 0; first < sectors; first += Drive.SECTORS_PER_READ) {
        byte[] found = readBack(first, sectors);
        int difference = Arrays.mismatch(found, in.readNBytes(found.length));
        if (difference >= 0) {
          throw new IOException(
              "sector " + (first + difference / SECTOR) + " differs from the image");
        }
        digest.update(found);
      }
    }
    return Sha256.hex(digest);
  }

  private byte[] readBack(long first, long sectors) throws IOException {
    int count = (int) Math.min(Drive.SECTORS_PER_READ, sectors - first);
    byte[] data;
    try {
      data = drive.read(first, count);
    } catch (ScsiException _) {
      data = readSingly(first, count);
    }
    progress.advance(Phase.VERIFYING, first + count, sectors);
    return data;
  }

  /** Finds the very sector that spoilt a longer read. */
  private byte[] readSingly(long first, int count) throws IOException {
    byte[] data = new byte[count * SECTOR];
    for (int i = 0; i < count; i++) {
      try {
        System.arraycopy(drive.read(first + i, 1), 0, data, i * SECTOR, SECTOR);
      } catch (ScsiException e) {
        throw new IOException("sector " + (first + i) + " is unreadable: " + e.getMessage(), e);
      }
    }
    return data;
  }

  private void lockTray(boolean locked) {
    try {
      drive.device().controls().lockTray(locked);
    } catch (IOException _) {
      // Some drives have no lock. A disc that is taken out fails its burn all the same.
    }
  }
}
