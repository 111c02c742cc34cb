package weft.tools.cdrtools;

import java.io.IOException;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Transport;

/** Passes everything on to another transport. */
abstract class ForwardingTransport implements Transport {
  private final Transport transport;

  ForwardingTransport(Transport transport) {
    this.transport = transport;
  }

  @Override
  public Reply execute(Request request) throws IOException {
    return transport.execute(request);
  }

  @Override
  public int largestTransfer() {
    return transport.largestTransfer();
  }

  @Override
  public void noteTrayMoved() {
    transport.noteTrayMoved();
  }

  @Override
  public void reset() throws IOException {
    transport.reset();
  }

  @Override
  public void close() throws IOException {
    transport.close();
  }
}
