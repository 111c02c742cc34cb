package weft.scsi.command;

import java.io.IOException;

/** A command that the device answered with a failure. */
public final class ScsiException extends IOException {
  private static final long serialVersionUID = 1;

  private final transient Request request;
  private final transient Reply reply;

  ScsiException(String device, Request request, Reply reply) {
    super(device + ": " + request.describe() + " failed: " + reply.describe());
    this.request = request;
    this.reply = reply;
  }

  public Request request() {
    return request;
  }

  public Reply reply() {
    return reply;
  }

  public Sense sense() {
    return reply.sense();
  }
}
