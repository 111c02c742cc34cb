package weft.scsi.recording;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import weft.scsi.command.ScsiException;

/** Data that does not fit on the loaded disc. */
public final class DiscTooSmall extends IOException {
  private static final long serialVersionUID = 1;

  DiscTooSmall(String message, @Nullable ScsiException cause) {
    super(message, cause);
  }
}
