package weft.testing.drives;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Sense;
import weft.scsi.command.Transport;

/** Hands a command from the wire to a drive. */
final class Requests {
  private static final Sense INTERNAL_FAILURE = new Sense(4, 0x44, 0);

  private Requests() {}

  /** A drive that gives no answer has failed, as far as the other program can tell. */
  static Reply execute(
      Transport drive, byte[] cdb, boolean receives, byte[] data, Duration timeout) {
    Request.Direction direction =
        receives ? Request.Direction.FROM_DEVICE : Request.Direction.TO_DEVICE;
    try {
      return drive.execute(
          new Request(
              ByteBuffer.wrap(cdb),
              data.length == 0 ? Request.Direction.NONE : direction,
              ByteBuffer.wrap(data),
              timeout));
    } catch (IOException e) {
      System.err.println(e.getMessage());
      return Reply.refused(INTERNAL_FAILURE);
    }
  }
}
