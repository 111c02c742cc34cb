package weft.scsi;

import static weft.scsi.Drive.SECTOR;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.scsi.command.Controls;
import weft.scsi.command.Medium;
import weft.scsi.command.TrayLoader;
import weft.scsi.recording.Recording;
import weft.scsi.recording.Session;
import weft.scsi.recording.Track;
import weft.scsi.recording.Verification;
import weft.scsi.recording.WriteMode;
import weft.scsi.recording.WriteSettings;

/** Records data discs. A burn counts only once it is closed, read back and compared. */
public final class Recorder {
  /** 64 MiB, which is more than any drive caches. */
  private static final int CACHED_SECTORS = 32_768;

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
    /** {@code buffer} is how full the FIFO is while it writes, as a percentage. */
    void advance(Phase phase, long sectorsDone, long sectors, int buffer);
  }

  /** A good disc: the digest of what was read back, and the write errors that did it no harm. */
  public record Verified(String medium, String sha256, List<String> warnings) {}

  public Recorder(Drive drive, Progress progress) {
    this.drive = drive;

    this.progress = progress;
  }

  /** Writes an image to a blank, closes the disc and compares it. Any other outcome throws. */
  public Verified burn(Path image) throws IOException {
    return record(image, 0, false);
  }

  /**
   * The same for a session that starts at sector {@code base}, of a blank if that is 0. The disc
   * stays open.
   */
  public Verified append(Path session, long base) throws IOException {
    return record(session, base, true);
  }

  /**
   * The SHA-256 of some sectors, read from the medium.
   *
   * @param appended the disc need not be closed, as long as their session is
   */
  public String digest(long start, long sectors, boolean appended) throws IOException {
    requireFinished(appended);
    MessageDigest digest = Sha256.newDigest();
    readBack(start, 0, sectors, progress, (_, _, found) -> digest.update(found));
    return Sha256.hex(digest);
  }

  private Verified record(Path image, long base, boolean appended) throws IOException {
    long sectors = sectorsOf(image);
    Controls controls = drive.device().controls();
    controls.lockTrayIfItCan(true);
    try {
      Medium medium = requireWritableAt(base);
      List<String> errors = write(image, sectors, medium, appended);
      try {
        requireFinished(appended);
        String sha256 = compare(image, base, 0, sectors, progress);
        List<String> warnings = new ArrayList<>(errors);
        if (!compareAfterReload(image, base, sectors, appended)) {
          warnings.add(drive + " did not take the disc back in after it was verified");
        }
        return new Verified(medium.title(), sha256, List.copyOf(warnings));
      } catch (IOException e) {
        String earlier = errors.isEmpty() ? "" : ", after " + errors.getFirst();
        throw new IOException("verification failed: " + IoErrors.describe(e) + earlier, e);
      }
    } finally {
      controls.lockTrayIfItCan(false);
    }
  }

  private void requireFinished(boolean appended) throws IOException {
    Tray tray = drive.inspect();
    if (!(tray instanceof Tray.Closed || (appended && tray instanceof Tray.Open))) {
      throw new IOException(
          drive
              + " holds "
              + tray.describe()
              + "; reading needs a closed "
              + (appended ? "session" : "disc"));
    }
  }

  private static long sectorsOf(Path image) throws IOException {
    long size = Files.size(image);
    if (size == 0 || size % SECTOR != 0) {
      throw new IOException(image + " is not a disc image: it is not whole sectors of 2048 bytes");
    }
    return size / SECTOR;
  }

  private Medium requireWritableAt(long base) throws IOException {
    Tray tray = drive.inspect();
    if (base > 0 && tray instanceof Tray.Open open && open.next() == base) {
      return drive.device().queries().medium();
    }
    if (base > 0 || !(tray instanceof Tray.Blank)) {
      throw new IOException(drive + " holds " + tray.describe() + "; load a blank");
    }
    drive.requireUnused();
    return drive.device().queries().medium();
  }

  /**
   * Returns the errors that drives also report for discs that are fine, so the read-back has the
   * last word.
   */
  private List<String> write(Path image, long sectors, Medium medium, boolean appended)
      throws IOException {
    WriteSettings settings =
        new WriteSettings(
            WriteMode.TAO,
            appended
                ? Set.of(
                    WriteSettings.Option.BURN_FREE,
                    WriteSettings.Option.IMMEDIATE,
                    WriteSettings.Option.MULTI)
                : Set.of(WriteSettings.Option.BURN_FREE, WriteSettings.Option.IMMEDIATE),
            64 << 10,
            8 << 20,
            0,
            WriteSettings.NO_BREAK);
    Session session = Session.of(List.of(Track.data(() -> Files.newInputStream(image), sectors)));
    try (Recording recording =
        new Recording(drive.device(), medium, session, settings, () -> false)) {
      recording.write(
          (_, done, _, buffer) ->
              progress.advance(Phase.WRITING, Math.min(done, sectors), sectors, buffer));
      progress.advance(Phase.CLOSING, sectors, sectors, 0);
      recording.fixate();
      return recording.doubts().stream().map(IoErrors::describe).toList();
    }
  }

  /**
   * A drive may ignore Force Unit Access, so what it can have cached is compared again. That comes
   * second, because a tray may fail to close. Returns false if it did.
   */
  private boolean compareAfterReload(Path image, long base, long sectors, boolean appended)
      throws IOException {
    TrayLoader loader = drive.device().loader();
    TrayLoader.Motor motor = loader.motor();
    // An open disc is needed again, so it does not leave the drive on trial.
    if (motor == TrayLoader.Motor.NO || (motor == TrayLoader.Motor.UNKNOWN && appended)) {
      return true;
    } else if (!loader.reload()) {
      return false;
    }
    drive.device().controls().lockTrayIfItCan(true);
    requireFinished(appended);
    compare(image, base, Math.max(0, sectors - CACHED_SECTORS), sectors, (_, _, _, _) -> {});
    return true;
  }

  /** Returns the digest of the image's sectors from {@code from} on. */
  private String compare(Path image, long base, long from, long sectors, Progress listener)
      throws IOException {
    MessageDigest digest = Sha256.newDigest();
    try (InputStream in = Files.newInputStream(image)) {
      in.skipNBytes(from * SECTOR);
      readBack(
          base,
          from,
          sectors,
          listener,
          (done, _, found) -> {
            int difference = Arrays.mismatch(found, in.readNBytes(found.length));
            if (difference >= 0) {
              throw new IOException(
                  "sector "
                      + (base + from + done + difference / SECTOR)
                      + " differs from the image");
            }
            digest.update(found);
          });
    }
    return Sha256.hex(digest);
  }

  private void readBack(
      long base, long from, long sectors, Progress listener, Verification.Check check)
      throws IOException {
    Verification.run(
        drive::read,
        base + from,
        sectors - from,
        Drive.SECTORS_PER_READ,
        (done, count, found) -> {
          listener.advance(Phase.VERIFYING, from + done + count, sectors, 0);
          check.require(done, count, found);
        });
  }
}
