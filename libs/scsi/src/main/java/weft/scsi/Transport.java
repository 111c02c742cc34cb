package weft.scsi;

import java.io.Closeable;
import java.io.IOException;

/** Carries command blocks to one device, which it holds exclusively until it is closed. */
interface Transport extends Closeable {
  /** A refusal by the device is a reply. An exception means that the command got no answer. */
  Reply execute(Request request) throws IOException;
}
