package weft.scsi.simulator;

import java.io.IOException;
import weft.scsi.command.Sense;

/** Ends a command with CHECK CONDITION. */
final class Refusal extends IOException {
  static final Sense BECOMING_READY = new Sense(2, 0x04, 1);
  static final Sense TRAY_OPEN = new Sense(2, 0x3A, 2);
  static final Sense INCOMPATIBLE_MEDIUM = new Sense(5, 0x30, 0);
  static final Sense CANNOT_WRITE = new Sense(5, 0x30, 5);
  static final Sense NOT_FORMATTED = new Sense(5, 0x30, 0x10);
  static final Sense REMOVAL_PREVENTED = new Sense(5, 0x53, 2);
  static final Sense MEDIUM_CHANGED = new Sense(6, 0x28, 0);
  static final Sense WAS_RESET = new Sense(6, 0x29, 0);
  static final Sense WRITE_PROTECTED = new Sense(7, 0x27, 0);
  private static final long serialVersionUID = 1;

  private final transient Sense sense;

  Refusal(Sense sense) {
    super(sense.describe());
    this.sense = sense;
  }

  static void unless(boolean condition, Sense sense) throws Refusal {
    if (!condition) {
      throw new Refusal(sense);
    }
  }

  Sense sense() {
    return sense;
  }
}
