package weft.scsi;

import static weft.scsi.Mmc.SECTOR;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import weft.files.IoErrors;
import weft.files.Sha256;

/** Records data discs. A burn counts only once it is closed, read back and compared. */
public final class Recorder {
  private static final int SECTORS_PER_WRITE = 16;

  private final Drive drive;
  private final Mmc mmc;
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

  private interface Step {
    void run() throws IOException;
  }

  public Recorder(Drive drive, Progress progress) {
    this.drive = drive;
    this.mmc = drive.commands();
    this.progress = progress;
  }

  /** Writes an image to a blank, closes the disc and compares it. Any other outcome throws. */
  public Verified burn(Path image) throws IOException {
    long sectors = sectorsOf(image);
    lockTray(true);
    try {
      Medium medium = requireBlank(sectors);
      List<String> errors = new ArrayList<>();
      write(image, sectors, medium, errors);
      progress.advance(Phase.CLOSING, sectors, sectors);
      close(medium, errors);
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

  private Medium requireBlank(long sectors) throws IOException {
    Tray tray = drive.inspect();
    if (!(tray instanceof Tray.Blank(String title, long free))) {
      throw new IOException(drive + " holds " + tray.describe() + "; load a blank DVD+R or CD-R");
    }
    Medium medium = Medium.named(title).orElseThrow();
    if (medium.trackSectors(sectors) > free) {
      throw new IOException(
          "%s: the image needs %d sectors, and the %s holds %d; load a larger blank"
              .formatted(drive, medium.trackSectors(sectors), title, free));
    }
    return medium;
  }

  private void write(Path image, long sectors, Medium medium, List<String> errors)
      throws IOException {
    if (medium == Medium.CD_R) {
      mmc.selectTrackAtOnce();
    }
    long track = medium.trackSectors(sectors);
    try (InputStream in = Files.newInputStream(image)) {
      for (long first = 0; first < track; first += SECTORS_PER_WRITE) {
        int count = (int) Math.min(SECTORS_PER_WRITE, track - first);
        byte[] data = new byte[count * SECTOR];
        in.readNBytes(data, 0, data.length);
        try {
          mmc.write(first, data);
        } catch (ScsiException e) {
          // With data unsent no match is possible. At sector 0 the disc may be blank, or another.
          if (first + count < sectors || first == 0) {
            throw e;
          }
          errors.add(IoErrors.describe(e));
          return;
        }
        progress.advance(Phase.WRITING, Math.min(first + count, sectors), sectors);
      }
    }
  }

  /** Drives report errors here for discs that are fine, so the read-back has the last word. */
  private void close(Medium medium, List<String> errors) throws IOException {
    List<Step> steps =
        switch (medium) {
          case CD_R -> List.of(mmc::synchronizeCache, () -> mmc.close(Mmc.CLOSE_SESSION, 0));
          case DVD_PLUS_R ->
              List.of(
                  mmc::synchronizeCache,
                  () -> mmc.close(Mmc.CLOSE_TRACK, mmc.discInformation().lastTrack()),
                  () -> mmc.close(Mmc.FINALISE, 0));
        };
    for (Step step : steps) {
      try {
        step.run();
      } catch (ScsiException e) {
        errors.add(IoErrors.describe(e));
      }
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
      mmc.lockTray(locked);
    } catch (IOException _) {
      // Some drives have no lock. A disc that is taken out fails its burn all the same.
    }
  }
}
