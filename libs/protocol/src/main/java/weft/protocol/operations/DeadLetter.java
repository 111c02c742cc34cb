package weft.protocol.operations;

import java.time.Instant;
import weft.protocol.Problem;
import weft.protocol.ServerReason;

/**
 * An event that a consumer could not read.
 *
 * @param event its first 2,000 characters
 */
public record DeadLetter(String id, Instant time, String topic, String cause, String event) {
  public static void requireId(String id) {
    if (!id.matches("[0-9]{1,15}-[0-9]{1,6}-[0-9]{1,18}")) {
      throw Problem.Kind.INVALID.because(
          "'" + id + "' is not a dead letter's id", ServerReason.NO_SUCH_DEAD_LETTER);
    }
  }
}
