package weft.protocol.archive;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;

/**
 * How an attempt ended.
 *
 * @param verified the session was closed, read back from the medium and found equal
 * @param message the cause of a failure, or a warning on a verified disc; cut to a bounded size
 * @param disc null if no disc was touched
 */
public record BurnResult(
    boolean verified, Instant finished, @Nullable String message, @Nullable Disc disc) {
  private static final int MESSAGE_CHARS = 2000;

  public BurnResult {
    if (verified && disc == null) {
      throw Problem.Kind.INVALID.because("a verified result must name its disc");
    }
    if (message != null) {
      message = message.substring(0, Math.min(message.length(), MESSAGE_CHARS)).replace('\0', ' ');
    }
  }

  /**
   * A written disc.
   *
   * @param medium such as {@code DVD+R}
   * @param location the simulated disc's file, or the recorder's device
   * @param sha256 of the image
   */
  public record Disc(
      String medium, boolean simulated, String location, long sectors, String sha256) {}
}
