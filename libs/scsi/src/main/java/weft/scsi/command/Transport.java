package weft.scsi.command;

import java.io.Closeable;
import java.io.IOException;

/** Carries command blocks to one device, which it holds exclusively until it is closed. */
public interface Transport extends Closeable {
  /** A refusal by the device is a reply. An exception means that the command got no answer. */
  Reply execute(Request request) throws IOException;

  /** The most bytes that one command can carry. */
  default int largestTransfer() {
    return 1 << 20;
  }

  /** Lets the system that the device is attached to notice that its tray has moved. */
  default void noteTrayMoved() {}

  default void reset() throws IOException {
    throw new IOException("this transport cannot reset its device");
  }
}
