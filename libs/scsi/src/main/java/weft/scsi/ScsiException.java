package weft.scsi;

import java.io.IOException;

/** A command that the device answered with a failure. */
final class ScsiException extends IOException {
  private static final long serialVersionUID = 1;

  private final transient Sense sense;

  ScsiException(String device, Request request, Reply reply) {
    super(device + ": " + request.describe() + " failed: " + reply.describe());
    this.sense = reply.sense();
  }

  Sense sense() {
    return sense;
  }
}
