package weft.protocol.archive;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;

/**
 * How an attempt ended.
 *
 * @param verified the session was closed, read back from the medium and found equal
 * @param message the cause of a failure, or a warning on a verified disc; cut to a bounded size
 * @param written null if no disc was touched
 */
public record BurnResult(
    boolean verified, Instant finished, @Nullable String message, @Nullable Written written) {
  private static final int MESSAGE_CHARS = 2000;

  public BurnResult {
    if (verified && written == null) {
      throw Problem.Kind.INVALID.because("a verified result must name its disc");
    }
    if (message != null) {
      message = message.substring(0, Math.min(message.length(), MESSAGE_CHARS)).replace('\0', ' ');
    }
  }

  /**
   * What was written, and where.
   *
   * @param medium such as {@code DVD+R}, or {@code remote copy}
   * @param location the simulated disc's file, the recorder's device, or the remote copy's address
   * @param appendable the disc takes another session
   * @param store the identity of the remote store that has it, or {@value #LOADER} if a simulated
   *     loader keeps it
   * @param nearby the remote store would not outlive the server's disk
   */
  public record Written(
      String disc,
      String medium,
      boolean simulated,
      String location,
      boolean appendable,
      Image image,
      @Nullable String store,
      boolean nearby) {
    public static final String LOADER = "loader";
    public static final String REMOTE_COPY = "remote copy";

    /** A disc that people look after. */
    public Written(
        String disc,
        String medium,
        boolean simulated,
        String location,
        boolean appendable,
        Image image) {
      this(disc, medium, simulated, location, appendable, image, null, false);
    }
  }
}
