package weft.scsi.reading;

import java.io.IOException;
import weft.scsi.command.ScsiException;
import weft.scsi.command.Sense;

/** Sectors that this try did not get, from a drive that can go on with others. */
public final class UnreadableSectors extends IOException {
  private static final long serialVersionUID = 1;

  UnreadableSectors(String message) {
    super(message);
  }

  UnreadableSectors(ScsiException refusal) {
    super(refusal.sense().describe(), refusal);
  }

  /** The sector is of another kind than was asked for, so no retry helps. */
  public boolean isOtherKind() {
    return getCause() instanceof ScsiException refusal
        && refusal.sense().equals(Sense.ILLEGAL_MODE);
  }
}
