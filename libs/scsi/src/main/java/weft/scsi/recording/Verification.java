package weft.scsi.recording;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import weft.scsi.command.ScsiException;

/** Reads sectors back from the medium, and hands them to a check. */
public final class Verification {
  private Verification() {}

  /** Reads past the drive's cache. */
  public interface Source {
    byte[] read(long first, int count) throws IOException;
  }

  /** Throws if the sectors, which follow {@code done} others, are not what was written. */
  public interface Check {
    void require(long done, int count, byte[] found) throws IOException;
  }

  /** Takes {@code step} sectors at a time. A failure names the first sector that is unreadable. */
  public static void run(Source source, long start, long sectors, int step, Check check)
      throws IOException {
    for (long done = 0; done < sectors; done += step) {
      int count = (int) Math.min(step, sectors - done);
      byte[] found;
      try {
        found = source.read(start + done, count);
      } catch (ScsiException _) {
        found = readSingly(source, start + done, count);
      }
      check.require(done, count, found);
    }
  }

  private static byte[] readSingly(Source source, long first, int count) throws IOException {
    ByteArrayOutputStream found = new ByteArrayOutputStream();
    for (long sector = first; sector < first + count; sector++) {
      try {
        found.write(source.read(sector, 1));
      } catch (ScsiException e) {
        throw new IOException("sector " + sector + " is unreadable: " + e.getMessage(), e);
      }
    }
    return found.toByteArray();
  }
}
